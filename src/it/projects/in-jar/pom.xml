<?xml version="1.0" encoding="UTF-8"?>
<project xmlns="http://maven.apache.org/POM/4.0.0">
  <modelVersion>4.0.0</modelVersion>
  <groupId>example</groupId>
  <artifactId>in-jar</artifactId>
  <version>1.0.0</version>
  <packaging>jar</packaging>

  <properties>
    <project.build.sourceEncoding>ISO-8859-1</project.build.sourceEncoding>
  </properties>

  <build>
    <plugins>
      <plugin>
        <groupId>dev.packager</groupId>
        <artifactId>packager-maven-plugin</artifactId>
        <version>0.1.0</version>
        <configuration>
          <siteDirectory>${project.build.outputDirectory}/static</siteDirectory>
        </configuration>
        <executions>
          <execution>
            <phase>prepare-package</phase>
            <goals><goal>package</goal></goals>
          </execution>
        </executions>
      </plugin>
    </plugins>
  </build>
</project>

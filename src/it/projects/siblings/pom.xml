<?xml version="1.0" encoding="UTF-8"?>
<project xmlns="http://maven.apache.org/POM/4.0.0">
  <modelVersion>4.0.0</modelVersion>
  <groupId>example.siblings</groupId>
  <artifactId>siblings</artifactId>
  <version>1.0.0</version>
  <packaging>pom</packaging>

  <modules>
    <module>app</module>
    <module>greeting</module>
    <module>words</module>
    <module>fixtures</module>
  </modules>

  <build>
    <plugins>
      <plugin>
        <groupId>dev.packager</groupId>
        <artifactId>packager-maven-plugin</artifactId>
        <version>0.1.0</version>
        <extensions>true</extensions>
        <configuration><path>${project.artifactId}</path></configuration>
      </plugin>
    </plugins>
  </build>
</project>

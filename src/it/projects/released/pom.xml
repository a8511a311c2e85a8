<?xml version="1.0" encoding="UTF-8"?>
<project xmlns="http://maven.apache.org/POM/4.0.0">
  <modelVersion>4.0.0</modelVersion>
  <groupId>example</groupId>
  <artifactId>released</artifactId>
  <version>1.0.0</version>
  <packaging>browser-package</packaging>

  <dependencies>
    <dependency>
      <groupId>org.webjars.npm</groupId>
      <artifactId>packager-test-shout</artifactId>
      <version>1.0.0</version>
    </dependency>
  </dependencies>

  <build>
    <plugins>
      <plugin>
        <groupId>dev.packager</groupId>
        <artifactId>packager-maven-plugin</artifactId>
        <version>0.1.0</version>
        <extensions>true</extensions>
        <configuration>
          <packages><word>example/word:main</word></packages>
        </configuration>
      </plugin>
    </plugins>
  </build>
</project>

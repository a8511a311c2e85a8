<?xml version="1.0" encoding="UTF-8"?>
<project xmlns="http://maven.apache.org/POM/4.0.0">
  <modelVersion>4.0.0</modelVersion>
  <groupId>example</groupId>
  <artifactId>round-trip</artifactId>
  <version>1.2.0</version>
  <packaging>browser-package</packaging>

  <dependencies>
    <dependency>
      <groupId>org.webjars.npm</groupId>
      <artifactId>react</artifactId>
      <version>18.2.0</version>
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
          <entryPoint>app</entryPoint>
          <title>There &amp; back</title>
          <coffeeScript>1</coffeeScript>
          <packages>
            <package name="!system">file:system.json</package>
          </packages>
          <remoteDependencies>
            <script>
              <url>https://example.org/a.js?b&amp;c</url>
              <url>https://example.net/a.js</url>
              <integrity>sha256-47DEQpj8HBSa+/TImW+5JCeuQeRkm5NMpJWZG3hSuFU=</integrity>
            </script>
          </remoteDependencies>
        </configuration>
      </plugin>
    </plugins>
  </build>
</project>

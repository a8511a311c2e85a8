<?xml version="1.0" encoding="UTF-8"?>
<project xmlns="http://maven.apache.org/POM/4.0.0" xmlns:xsi="http://www.w3.org/2001/XMLSchema-instance"
         xsi:schemaLocation="http://maven.apache.org/POM/4.0.0 https://maven.apache.org/xsd/maven-4.0.0.xsd">
  <modelVersion>4.0.0</modelVersion>
  <parent>
    <groupId>dev.packager</groupId>
    <artifactId>packager-parent</artifactId>
    <version>0.1.0</version>
  </parent>

  <artifactId>packager-archetype</artifactId>
  <packaging>maven-archetype</packaging>
  <name>Packager Archetype</name>
  <description>A browser app or library. -Dtemplate is typescript, react, vue, spring-boot, thymeleaf, library or coffeescript.</description>

  <build>
    <resources>
      <resource>
        <directory>src/main/resources</directory>
        <excludes><exclude>archetype-resources/pom.xml</exclude></excludes>
      </resource>
      <!-- A new project uses the plugin of this version. -->
      <resource>
        <directory>src/main/resources</directory>
        <includes><include>archetype-resources/pom.xml</include></includes>
        <filtering>true</filtering>
      </resource>
    </resources>
    <extensions>
      <extension>
        <groupId>org.apache.maven.archetype</groupId>
        <artifactId>archetype-packaging</artifactId>
        <version>3.4.1</version>
      </extension>
    </extensions>
    <plugins>
      <plugin>
        <artifactId>maven-resources-plugin</artifactId>
        <configuration>
          <!-- The default excludes would drop .gitignore. -->
          <addDefaultExcludes>false</addDefaultExcludes>
          <useDefaultDelimiters>false</useDefaultDelimiters>
          <delimiters><delimiter>@</delimiter></delimiters>
        </configuration>
      </plugin>
      <plugin>
        <artifactId>maven-archetype-plugin</artifactId>
        <version>3.4.1</version>
        <configuration>
          <useDefaultExcludes>false</useDefaultExcludes>
        </configuration>
        <!-- src/it tests the installed archetype. -->
        <executions>
          <execution><id>default-integration-test</id><phase>none</phase></execution>
        </executions>
      </plugin>
    </plugins>
  </build>

  <profiles>
    <profile>
      <id>release</id>
      <build>
        <plugins>
          <!-- Maven Central wants a Javadoc jar even where there is no Java. -->
          <plugin>
            <artifactId>maven-jar-plugin</artifactId>
            <executions>
              <execution>
                <phase>package</phase>
                <goals><goal>jar</goal></goals>
                <configuration>
                  <classifier>javadoc</classifier>
                  <classesDirectory>${project.basedir}/../docs</classesDirectory>
                  <includes><include>archetype.md</include></includes>
                </configuration>
              </execution>
            </executions>
          </plugin>
        </plugins>
      </build>
    </profile>
  </profiles>
</project>

<?xml version="1.0" encoding="UTF-8"?>
<project xmlns="http://maven.apache.org/POM/4.0.0" xmlns:xsi="http://www.w3.org/2001/XMLSchema-instance"
         xsi:schemaLocation="http://maven.apache.org/POM/4.0.0 https://maven.apache.org/xsd/maven-4.0.0.xsd">
  <modelVersion>4.0.0</modelVersion>
  <parent>
    <groupId>dev.packager</groupId>
    <artifactId>packager-parent</artifactId>
    <version>0.1.0</version>
    <relativePath>../../pom.xml</relativePath>
  </parent>

  <artifactId>packager-it</artifactId>
  <name>Packager Integration Tests</name>
  <description>Each check copies a client project from projects/ and builds it through Maven Invoker.</description>

  <properties>
    <maven.install.skip>true</maven.install.skip>
    <maven.deploy.skip>true</maven.deploy.skip>
  </properties>

  <dependencies>
    <dependency>
      <groupId>dev.packager</groupId>
      <artifactId>packager-maven-plugin</artifactId>
      <version>${project.version}</version>
      <scope>test</scope>
    </dependency>
    <dependency>
      <groupId>dev.packager</groupId>
      <artifactId>packager-maven-plugin</artifactId>
      <version>${project.version}</version>
      <type>test-jar</type>
      <scope>test</scope>
    </dependency>
    <dependency>
      <groupId>dev.packager</groupId>
      <artifactId>packager-archetype</artifactId>
      <version>${project.version}</version>
      <type>pom</type>
      <scope>test</scope>
    </dependency>
  </dependencies>

  <build>
    <testSourceDirectory>checks</testSourceDirectory>
    <plugins>
      <plugin>
        <artifactId>maven-jar-plugin</artifactId>
        <configuration><skipIfEmpty>true</skipIfEmpty></configuration>
      </plugin>
      <!-- Surefire would take a check named Test* for a unit test. -->
      <plugin>
        <artifactId>maven-surefire-plugin</artifactId>
        <configuration><skip>true</skip></configuration>
      </plugin>
      <!-- In the install phase, because the client projects need the plugin in the local repository. -->
      <plugin>
        <artifactId>maven-failsafe-plugin</artifactId>
        <version>3.5.4</version>
        <configuration>
          <argLine>${test.jvmOptions} -Djunit.jupiter.execution.timeout.default=${test.timeout}</argLine>
          <forkCount>2</forkCount>
          <systemPropertyVariables>
            <test.localRepository>${settings.localRepository}</test.localRepository>
            <test.jvmOptions>${test.jvmOptions}</test.jvmOptions>
            <maven.home>${maven.home}</maven.home>
            <test.tools>${maven.multiModuleProjectDirectory}/src/it/tools</test.tools>
          </systemPropertyVariables>
        </configuration>
        <executions>
          <execution>
            <phase>install</phase>
            <goals><goal>integration-test</goal><goal>verify</goal></goals>
          </execution>
        </executions>
      </plugin>
    </plugins>
  </build>
</project>

<project xmlns="http://maven.apache.org/POM/4.0.0">
  <modelVersion>4.0.0</modelVersion>
  <groupId>org.example</groupId>
  <artifactId>modules</artifactId>
  <version>1.0.0</version>
  <packaging>pom</packaging>
  <modules>
    <module>app</module>
    <module>admin</module>
    <module>last</module>
  </modules>
  <properties>
    <maven.install.skip>true</maven.install.skip>
  </properties>
</project>

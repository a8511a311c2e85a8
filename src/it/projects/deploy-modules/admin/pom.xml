<!-- A jar without extensions, which has its own copy of the plugin's classes. -->
<project xmlns="http://maven.apache.org/POM/4.0.0">
  <modelVersion>4.0.0</modelVersion>
  <parent>
    <groupId>org.example</groupId>
    <artifactId>modules</artifactId>
    <version>1.0.0</version>
  </parent>
  <artifactId>admin</artifactId>
  <properties>
    <maven.deploy.skip>true</maven.deploy.skip>
  </properties>
  <build>
    <plugins>
      <plugin>
        <groupId>dev.packager</groupId>
        <artifactId>packager-maven-plugin</artifactId>
        <version>0.1.0</version>
        <configuration><path>admin</path></configuration>
        <executions>
          <execution><goals><goal>deploy</goal></goals></execution>
        </executions>
      </plugin>
    </plugins>
  </build>
</project>

<project xmlns="http://maven.apache.org/POM/4.0.0">
  <modelVersion>4.0.0</modelVersion>
  <groupId>org.example</groupId>
  <artifactId>app</artifactId>
  <version>1.2.3</version>
  <packaging>browser-package</packaging>
  <build>
    <plugins>
      <plugin>
        <groupId>dev.packager</groupId>
        <artifactId>packager-maven-plugin</artifactId>
        <version>0.1.0</version>
        <extensions>true</extensions>
        <configuration>
          <appDirectory>src/main/frontend</appDirectory>
          <env><VITE_VERSION>${project.version}</VITE_VERSION></env>
          <define><__COUNT__>2</__COUNT__></define>
          <aliases><alias name="@">./src</alias></aliases>
        </configuration>
      </plugin>
    </plugins>
  </build>
</project>

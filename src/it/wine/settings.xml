<settings>
  <!-- The local repository of Linux, where what is installed has no checksum. -->
  <mirrors>
    <mirror><id>linux</id><mirrorOf>*</mirrorOf><url>file:///C:/repository</url></mirror>
  </mirrors>
  <profiles><profile>
    <id>unchecked</id>
    <activation><activeByDefault>true</activeByDefault></activation>
    <pluginRepositories><pluginRepository>
      <id>central</id>
      <url>file:///C:/repository</url>
      <releases><checksumPolicy>ignore</checksumPolicy></releases>
    </pluginRepository></pluginRepositories>
  </profile></profiles>
</settings>

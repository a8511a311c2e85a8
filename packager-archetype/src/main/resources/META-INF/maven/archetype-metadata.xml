<?xml version="1.0" encoding="UTF-8"?>
<archetype-descriptor name="packager" xmlns="https://maven.apache.org/plugins/maven-archetype-plugin/archetype-descriptor/1.2.0">
  <requiredProperties>
    <requiredProperty key="version">
      <defaultValue>1.0.0-SNAPSHOT</defaultValue>
    </requiredProperty>
    <requiredProperty key="template">
      <defaultValue>typescript</defaultValue>
      <validationRegex>typescript|library|react|vue|coffeescript|spring-boot|thymeleaf</validationRegex>
    </requiredProperty>
  </requiredProperties>

  <!-- archetype-post-generate.groovy moves the chosen template's files out of .templates. -->
  <fileSets>
    <!-- Velocity reads a filtered file: "##" starts a comment there, and "$" a reference. -->
    <fileSet filtered="true" encoding="UTF-8">
      <directory>.templates</directory>
      <includes>
        <include>*/README.md</include>
        <include>**/*.java</include>
        <include>spring-boot/**/index.html</include>
      </includes>
    </fileSet>
    <fileSet>
      <directory>.templates</directory>
      <excludes>
        <exclude>*/README.md</exclude>
        <exclude>**/*.java</exclude>
        <exclude>spring-boot/**/index.html</exclude>
      </excludes>
    </fileSet>
  </fileSets>
</archetype-descriptor>

<?xml version="1.0" encoding="UTF-8"?>
<archetype-descriptor name="packager" xmlns="https://maven.apache.org/plugins/maven-archetype-plugin/archetype-descriptor/1.2.0">
  <requiredProperties>
    <requiredProperty key="version">
      <defaultValue>1.0.0-SNAPSHOT</defaultValue>
    </requiredProperty>
    <requiredProperty key="template">
      <defaultValue>typescript</defaultValue>
      <validationRegex>typescript|library|react|vue|coffeescript</validationRegex>
    </requiredProperty>
  </requiredProperties>

  <!-- archetype-post-generate.groovy moves the chosen template's files out of .templates. -->
  <fileSets>
    <!-- Velocity reads a filtered file: "##" starts a comment there, and "$" a reference. -->
    <fileSet filtered="true" encoding="UTF-8">
      <directory>.templates</directory>
      <includes><include>common/README.md</include></includes>
    </fileSet>
    <fileSet>
      <directory>.templates</directory>
      <excludes><exclude>common/README.md</exclude></excludes>
    </fileSet>
  </fileSets>
</archetype-descriptor>

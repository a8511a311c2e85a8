<?xml version="1.0" encoding="UTF-8"?>
<project xmlns="http://maven.apache.org/POM/4.0.0">
  <modelVersion>4.0.0</modelVersion>
  <parent>
    <groupId>example.siblings</groupId>
    <artifactId>siblings</artifactId>
    <version>1.0.0</version>
  </parent>
  <artifactId>words</artifactId>
  <packaging>browser-package</packaging>
</project>

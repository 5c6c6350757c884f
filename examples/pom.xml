<?xml version="1.0" encoding="UTF-8"?>
<project xmlns="http://maven.apache.org/POM/4.0.0" xmlns:xsi="http://www.w3.org/2001/XMLSchema-instance"
         xsi:schemaLocation="http://maven.apache.org/POM/4.0.0 https://maven.apache.org/xsd/maven-4.0.0.xsd">
  <modelVersion>4.0.0</modelVersion>

  <parent>
    <groupId>io.sqlxml</groupId>
    <artifactId>sqlxml-parent</artifactId>
    <version>0.1.0</version>
  </parent>

  <artifactId>sqlxml-examples</artifactId>
  <packaging>pom</packaging>
  <name>camel-sqlxml examples</name>

  <modules>
    <module>benchmarks</module>
    <module>cli</module>
    <module>file-to-database</module>
    <module>karaf</module>
    <module>queue</module>
    <module>spring-boot</module>
  </modules>
</project>

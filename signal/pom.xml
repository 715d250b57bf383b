<?xml version="1.0" encoding="UTF-8"?>
<project xmlns="http://maven.apache.org/POM/4.0.0" xmlns:xsi="http://www.w3.org/2001/XMLSchema-instance"
         xsi:schemaLocation="http://maven.apache.org/POM/4.0.0 https://maven.apache.org/xsd/maven-4.0.0.xsd">
  <modelVersion>4.0.0</modelVersion>

  <parent>
    <groupId>io.myolake</groupId>
    <artifactId>myolake</artifactId>
    <version>0.1.0</version>
  </parent>

  <artifactId>myolake-signal</artifactId>
  <description>Recipes, filters, windows, features and their correction: plain Java with explicit state.</description>

  <dependencies>
    <dependency>
      <groupId>io.myolake</groupId>
      <artifactId>myolake-settings</artifactId>
    </dependency>
    <dependency>
      <groupId>com.github.wendykierp</groupId>
      <artifactId>JTransforms</artifactId>
    </dependency>
    <dependency>
      <groupId>org.ejml</groupId>
      <artifactId>ejml-ddense</artifactId>
    </dependency>
  </dependencies>
</project>

<?xml version="1.0" encoding="UTF-8"?>
<project xmlns="http://maven.apache.org/POM/4.0.0" xmlns:xsi="http://www.w3.org/2001/XMLSchema-instance"
         xsi:schemaLocation="http://maven.apache.org/POM/4.0.0 https://maven.apache.org/xsd/maven-4.0.0.xsd">
  <modelVersion>4.0.0</modelVersion>

  <parent>
    <groupId>io.myolake</groupId>
    <artifactId>myolake</artifactId>
    <version>0.1.0</version>
  </parent>

  <artifactId>myolake-engine</artifactId>
  <description>A subject's frames in, batches of rows out, with no I/O.</description>

  <dependencies>
    <dependency>
      <groupId>io.myolake</groupId>
      <artifactId>myolake-schemas</artifactId>
    </dependency>
    <dependency>
      <groupId>io.myolake</groupId>
      <artifactId>myolake-signal</artifactId>
    </dependency>
    <dependency>
      <groupId>io.myolake</groupId>
      <artifactId>myolake-ingest-agent</artifactId>
      <scope>test</scope>
    </dependency>
  </dependencies>
</project>

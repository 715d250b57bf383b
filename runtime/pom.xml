<?xml version="1.0" encoding="UTF-8"?>
<project xmlns="http://maven.apache.org/POM/4.0.0" xmlns:xsi="http://www.w3.org/2001/XMLSchema-instance"
         xsi:schemaLocation="http://maven.apache.org/POM/4.0.0 https://maven.apache.org/xsd/maven-4.0.0.xsd">
  <modelVersion>4.0.0</modelVersion>

  <parent>
    <groupId>io.myolake</groupId>
    <artifactId>myolake</artifactId>
    <version>0.1.0</version>
  </parent>

  <artifactId>myolake-runtime</artifactId>
  <description>What a user can do to a study, as a Java API.</description>

  <dependencies>
    <dependency>
      <groupId>io.myolake</groupId>
      <artifactId>myolake-ingest-agent</artifactId>
    </dependency>
    <dependency>
      <groupId>io.myolake</groupId>
      <artifactId>myolake-flink-jobs</artifactId>
    </dependency>
    <dependency>
      <groupId>io.myolake</groupId>
      <artifactId>myolake-training</artifactId>
    </dependency>
    <dependency>
      <groupId>io.myolake</groupId>
      <artifactId>myolake-infra</artifactId>
    </dependency>
    <dependency>
      <groupId>com.fasterxml.jackson.core</groupId>
      <artifactId>jackson-databind</artifactId>
    </dependency>
  </dependencies>
</project>

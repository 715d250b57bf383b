<?xml version="1.0" encoding="UTF-8"?>
<project xmlns="http://maven.apache.org/POM/4.0.0" xmlns:xsi="http://www.w3.org/2001/XMLSchema-instance"
         xsi:schemaLocation="http://maven.apache.org/POM/4.0.0 https://maven.apache.org/xsd/maven-4.0.0.xsd">
  <modelVersion>4.0.0</modelVersion>

  <parent>
    <groupId>io.myolake</groupId>
    <artifactId>myolake</artifactId>
    <version>0.1.0</version>
  </parent>

  <artifactId>myolake-benchmarks</artifactId>
  <description>Measurements of speed and accuracy that are too slow, or too noisy, for tests.</description>

  <dependencies>
    <dependency>
      <groupId>io.myolake</groupId>
      <artifactId>myolake-ingest-agent</artifactId>
    </dependency>
    <dependency>
      <groupId>io.myolake</groupId>
      <artifactId>myolake-signal</artifactId>
    </dependency>
    <dependency>
      <groupId>io.myolake</groupId>
      <artifactId>myolake-infra</artifactId>
    </dependency>
    <dependency>
      <groupId>io.myolake</groupId>
      <artifactId>myolake-dashboard</artifactId>
    </dependency>
  </dependencies>
</project>

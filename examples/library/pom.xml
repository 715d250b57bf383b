<?xml version="1.0" encoding="UTF-8"?>
<project xmlns="http://maven.apache.org/POM/4.0.0">
  <modelVersion>4.0.0</modelVersion>

  <groupId>example</groupId>
  <artifactId>features</artifactId>
  <version>1</version>

  <properties>
    <maven.compiler.source>17</maven.compiler.source>
    <maven.compiler.target>17</maven.compiler.target>
    <project.build.sourceEncoding>UTF-8</project.build.sourceEncoding>
  </properties>

  <dependencies>
    <dependency>
      <groupId>io.myolake</groupId>
      <artifactId>myolake-signal</artifactId>
      <version>0.1.0</version>
    </dependency>
    <dependency>
      <groupId>io.myolake</groupId>
      <artifactId>myolake-schemas</artifactId>
      <version>0.1.0</version>
    </dependency>
  </dependencies>
</project>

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

  <properties>
    <jmh.version>1.37</jmh.version>
  </properties>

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
    <dependency>
      <groupId>io.myolake</groupId>
      <artifactId>myolake-flink-jobs</artifactId>
    </dependency>
    <dependency>
      <groupId>org.openjdk.jmh</groupId>
      <artifactId>jmh-core</artifactId>
      <version>${jmh.version}</version>
    </dependency>
    <dependency>
      <groupId>org.tukaani</groupId>
      <artifactId>xz</artifactId>
      <version>1.10</version>
    </dependency>
    <dependency>
      <groupId>org.slf4j</groupId>
      <artifactId>slf4j-jdk14</artifactId>
      <scope>runtime</scope>
    </dependency>
  </dependencies>

  <build>
    <plugins>
      <plugin>
        <!-- benchmarks/run reads this class path. -->
        <artifactId>maven-dependency-plugin</artifactId>
      </plugin>
      <plugin>
        <artifactId>maven-compiler-plugin</artifactId>
        <configuration>
          <annotationProcessorPaths combine.children="append">
            <path>
              <groupId>org.openjdk.jmh</groupId>
              <artifactId>jmh-generator-annprocess</artifactId>
              <version>${jmh.version}</version>
            </path>
          </annotationProcessorPaths>
        </configuration>
      </plugin>
    </plugins>
  </build>
</project>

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

  <build>
    <plugins>
      <plugin>
        <artifactId>maven-compiler-plugin</artifactId>
        <executions>
          <execution>
            <id>default-compile</id>
            <configuration>
              <excludes>
                <exclude>**/feature/Vector*.java</exclude>
                <exclude>**/filter/Vector*.java</exclude>
                <exclude>**/quality/Vector*.java</exclude>
              </excludes>
            </configuration>
          </execution>
          <execution>
            <!-- Apart, since javac's warning about an incubating module cannot be switched off alone. -->
            <id>vector</id>
            <goals>
              <goal>compile</goal>
            </goals>
            <configuration>
              <includes>
                <include>**/feature/Vector*.java</include>
                <include>**/filter/Vector*.java</include>
                <include>**/quality/Vector*.java</include>
              </includes>
              <showWarnings>false</showWarnings>
              <compilerArgs combine.children="append">
                <arg>--add-modules=jdk.incubator.vector</arg>
              </compilerArgs>
            </configuration>
          </execution>
        </executions>
      </plugin>
      <plugin>
        <artifactId>maven-surefire-plugin</artifactId>
        <configuration>
          <!-- LanesTest, CascadeLanesTest and GaugeTest compare the two paths. The others take the scalar one. -->
          <argLine>-Xmx1500m -XX:+UseSerialGC -XX:TieredStopAtLevel=1 --add-modules=jdk.incubator.vector -Dmyolake.simd=false</argLine>
        </configuration>
      </plugin>
    </plugins>
  </build>
</project>

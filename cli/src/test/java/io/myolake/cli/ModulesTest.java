package io.myolake.cli;

import static com.tngtech.archunit.lang.syntax.ArchRuleDefinition.classes;
import static org.assertj.core.api.Assertions.assertThat;

import com.tngtech.archunit.core.domain.JavaClasses;
import com.tngtech.archunit.core.importer.ClassFileImporter;
import com.tngtech.archunit.core.importer.ImportOption;
import java.io.IOException;
import java.nio.file.Files;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** Holds each module to the table in docs/architecture.md. */
class ModulesTest {
  private static final JavaClasses CODE =
      new ClassFileImporter()
          .withImportOption(ImportOption.Predefined.DO_NOT_INCLUDE_TESTS)
          .importPackages("io.myolake");

  @ParameterizedTest
  @CsvSource({
    "schemas, org.apache.avro com.fasterxml.jackson.core",
    "settings, org.snakeyaml",
    "signal, io.myolake.settings org.jtransforms org.ejml jdk.incubator.vector",
    "agent, io.myolake.settings io.myolake.schemas org.apache.kafka.clients org.apache.kafka.common com.fazecast io.jhdf org.jtransforms com.google.zxing picocli javax.xml org.w3c org.xml",
    "lakehouse, io.myolake.schemas org.apache.iceberg org.apache.parquet com.github.luben.zstd org.duckdb com.fasterxml.jackson",
    "jobs, io.myolake.settings io.myolake.schemas io.myolake.signal io.myolake.lakehouse io.myolake.training com.fasterxml.jackson.core org.apache.flink org.apache.kafka.clients org.apache.kafka.common",
    "training, io.myolake.schemas io.myolake.lakehouse org.apache.iceberg org.ejml libsvm",
    "dashboard, io.myolake.signal org.jtransforms io.myolake.settings io.myolake.schemas io.myolake.lakehouse org.apache.iceberg org.apache.kafka.clients org.apache.kafka.common com.fasterxml.jackson com.sun.net.httpserver",
    "infra, io.myolake.settings io.myolake.schemas kafka org.apache.kafka org.apache.flink software.amazon.awssdk",
    "cli, io.myolake picocli com.fasterxml.jackson.core"
  })
  void usesOnlyWhatItMay(String module, String allowed) {
    String own = "io.myolake." + module;
    String[] packages =
        Stream.of((own + " java org.jspecify " + allowed).split(" "))
            .map(name -> name + "..")
            .toArray(String[]::new);
    classes()
        .that()
        .resideInAPackage(own + "..")
        .should()
        .onlyDependOnClassesThat()
        .resideInAnyPackage(packages)
        .check(CODE);
  }

  /** The agent runs alone on a small computer, so not even its class path may hold more. */
  @Test
  void theAgentDependsOnNothingOfTheJobOrTheLake() throws IOException {
    String dependencies =
        Files.readString(Call.ROOT.resolve("ingest-agent/pom.xml"))
            .replaceFirst("(?s).*?<dependencies>(.*?)</dependencies>.*", "$1")
            .replaceAll("<artifactId>.*\\s*<scope>test", "");
    assertThat(
            Pattern.compile("<artifactId>(.*?)<")
                .matcher(dependencies)
                .results()
                .map(match -> match.group(1)))
        .containsExactly(
            "myolake-schemas",
            "myolake-settings",
            "kafka-clients",
            "jSerialComm",
            "jhdf",
            "JTransforms",
            "core",
            "picocli",
            "slf4j-jdk14");
  }
}

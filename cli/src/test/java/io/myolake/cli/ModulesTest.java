package io.myolake.cli;

import static org.assertj.core.api.Assertions.assertThat;

import com.tngtech.archunit.core.domain.Dependency;
import com.tngtech.archunit.core.domain.JavaClass;
import com.tngtech.archunit.core.domain.JavaClasses;
import com.tngtech.archunit.core.importer.ClassFileImporter;
import com.tngtech.archunit.core.importer.ImportOption;
import java.io.IOException;
import java.nio.file.Files;
import java.util.List;
import java.util.Map;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** Holds each module to the table in docs/architecture.md. */
class ModulesTest {
  private static final JavaClasses CODE =
      new ClassFileImporter()
          .withImportOption(ImportOption.Predefined.DO_NOT_INCLUDE_TESTS)
          .withImportOption(location -> !location.contains("-tests.jar"))
          .importPackages("io.myolake");

  /**
   * The packages of the JDK and of libraries by which a class could read, write, wait or tell the
   * time.
   */
  private static final String EFFECTS =
      "java\\.(nio\\.(file|channels)|net|sql|util\\.logging)\\..*|java\\.io\\.(File|RandomAccess|Print).*|java\\.lang\\.(Thread|System|Runtime|Process)|java\\.time\\.(Clock|InstantSource)|java\\.util\\.(Timer|Random|concurrent\\.(Executor|Completable|Fork).*)";

  /** A released class keeps its package when it moves, so it is its jar or folder that counts. */
  private static String module(JavaClass type) {
    return type.getBaseComponentType()
        .getSource()
        .map(source -> source.getUri().toString())
        .filter(uri -> type.getBaseComponentType().getName().startsWith("io.myolake."))
        .map(uri -> uri.replaceFirst(".*/(?:myolake-)?([a-z-]+)/(target|[\\d.]+)/.*", "$1"))
        .orElse("");
  }

  private static JavaClass outermost(JavaClass type) {
    return type.getEnclosingClass().map(ModulesTest::outermost).orElse(type.getBaseComponentType());
  }

  private static boolean isAdapter(JavaClass type) {
    return outermost(type).isAnnotatedWith(Deprecated.class);
  }

  private static Stream<JavaClass> of(String module) {
    return CODE.stream().filter(type -> module(type).equals(module) && !isAdapter(type));
  }

  private static Stream<Dependency> uses(String module) {
    return of(module).flatMap(type -> type.getDirectDependenciesFromSelf().stream());
  }

  @ParameterizedTest
  @CsvSource({
    "schemas, , javax.crypto org.apache.avro com.fasterxml.jackson.core",
    "settings, , org.snakeyaml",
    "signal, settings, org.jtransforms org.ejml jdk.incubator.vector",
    "engine, schemas settings signal,",
    "ingest-agent, settings schemas, org.apache.kafka.clients org.apache.kafka.common com.fazecast io.jhdf org.jtransforms com.google.zxing picocli javax.xml org.w3c org.xml",
    "lakehouse, schemas engine, org.apache.iceberg org.apache.commons.math3 org.apache.arrow org.apache.parquet com.github.luben.zstd org.duckdb com.fasterxml.jackson",
    "training, schemas lakehouse, org.apache.iceberg org.ejml libsvm ai.onnxruntime com.google.protobuf",
    "flink-jobs, settings schemas signal engine lakehouse training, org.apache.flink org.apache.kafka.clients org.apache.kafka.common",
    "infra, settings schemas, kafka scala org.apache.kafka org.apache.flink software.amazon.awssdk",
    "runtime, settings schemas signal engine ingest-agent lakehouse training flink-jobs infra, org.apache.iceberg org.apache.kafka.clients org.apache.kafka.common com.fasterxml.jackson",
    "dashboard, runtime settings schemas signal engine lakehouse, org.jtransforms org.apache.iceberg com.fasterxml.jackson com.sun.net.httpserver",
    "cli, runtime dashboard settings schemas signal ingest-agent lakehouse training infra, picocli"
  })
  void usesOnlyWhatItMay(String module, String modules, String libraries) {
    List<String> own = List.of((module + " " + modules).split(" "));
    List<String> packages = List.of(("java org.jspecify " + libraries).split(" "));
    assertThat(of(module)).isNotEmpty();
    assertThat(
            uses(module)
                .filter(
                    use -> {
                      JavaClass target = use.getTargetClass().getBaseComponentType();
                      return !target.isPrimitive()
                          && !own.contains(module(target))
                          && packages.stream()
                              .noneMatch(name -> target.getName().startsWith(name + "."));
                    })
                .map(Dependency::getDescription))
        .isEmpty();
  }

  @Test
  void theEngineHasNoInputOutputThreadOrClock() {
    assertThat(
            uses("engine")
                .filter(use -> use.getTargetClass().getName().matches(EFFECTS))
                .map(Dependency::getDescription))
        .allMatch(use -> use.contains("System.arraycopy"));
    assertThat(
            of("engine")
                .flatMap(type -> type.getMethodCallsFromSelf().stream())
                .map(call -> call.getTarget().getName()))
        .doesNotContain("now", "randomUUID", "parallel", "parallelStream");
  }

  @Test
  void onlyTheEngineTakesSamplesToSignal() {
    assertThat(
            Stream.of("lakehouse", "flink-jobs", "runtime", "dashboard", "cli")
                .flatMap(ModulesTest::uses)
                .map(use -> use.getTargetClass().getSimpleName()))
        .doesNotContain("StreamProcessor", "Chain", "Corrector", "Fusion", "Gait", "Tracker");
  }

  @Test
  void theLakehouseKnowsOnlyTheEnginesTablesAndBatches() {
    assertThat(
            uses("lakehouse")
                .map(Dependency::getTargetClass)
                .filter(type -> module(type).equals("engine"))
                .map(JavaClass::getPackageName))
        .containsOnly("io.myolake.engine.internal.batch", "io.myolake.engine.internal.table");
  }

  @Test
  void theRuntimePrintsNothing() {
    assertThat(
            of("runtime")
                .flatMap(type -> type.getFieldAccessesFromSelf().stream())
                .map(access -> access.getTarget().getFullName()))
        .doesNotContain("java.lang.System.out", "java.lang.System.err");
  }

  /** It has the values that the runtime takes and gives, and opens nothing itself. */
  @Test
  void theCommandReachesAHomeThroughTheRuntimeAlone() {
    assertThat(
            uses("cli")
                .filter(
                    use ->
                        !use.getOriginClass()
                            .getName()
                            .matches(".*\\.(Scores|Logs|ResultFormat)(\\$.*)?"))
                .filter(
                    use ->
                        use.getTargetClass()
                            .getName()
                            .matches(
                                "io.myolake.(runtime.internal.*|lakehouse.Lake|training.Registry|infra.(?!JobJar|Access\\$Enrolled).*)"))
                .map(Dependency::getDescription))
        .isEmpty();
  }

  @Test
  void noHiddenClassSharesItsName() {
    assertThat(
            CODE.stream()
                .filter(
                    type ->
                        type.isTopLevelClass()
                            && !type.getSimpleName().equals("package-info")
                            && !type.getPackageName().contains("jmh_generated"))
                .collect(Collectors.groupingBy(JavaClass::getSimpleName, Collectors.counting()))
                .entrySet())
        .filteredOn(name -> name.getValue() > 1)
        .map(Map.Entry::getKey)
        .as("these pairs were released")
        .containsExactlyInAnyOrder("Format", "Parts", "Position", "Settings");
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

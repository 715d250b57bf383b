package io.myolake.cli;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import java.io.File;
import java.io.IOException;
import java.net.URI;
import java.net.http.HttpClient;
import java.net.http.HttpRequest;
import java.net.http.HttpResponse;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.api.io.TempDir;

/** Unpacks the product's archive away from the checkout, and uses it. */
@Tag("slow")
@Timeout(300)
class ArchiveIT {
  @TempDir static Path folder;
  private static Path product;

  @BeforeAll
  static void unpack() throws Exception {
    Path place = Files.createDirectory(folder.resolve("my programs"));
    call(Needs.program("unzip"), "-q", Call.ROOT.resolve("cli/target/myolake.zip"), "-d", place);
    product = place.resolve("myolake");
    Files.createSymbolicLink(folder.resolve("myolake"), product.resolve("bin/myolake"));
  }

  private static String call(Object... words) throws Exception {
    ProcessBuilder command =
        new ProcessBuilder(Stream.of(words).map(String::valueOf).toList())
            .directory(folder.toFile())
            .redirectErrorStream(true);
    command.environment().put("MYOLAKE_JAVA_OPTS", "-XX:TieredStopAtLevel=1");
    Process process = command.start();
    try {
      String said = new String(process.getInputStream().readAllBytes(), UTF_8);
      assertThat(process.waitFor()).as(said).isZero();
      return said;
    } finally {
      process.destroyForcibly();
    }
  }

  @Test
  void itRunsTheMainJob() throws Exception {
    Call.recording(folder.resolve("a.csv"), 1000, 1);
    // RocksDB's jar is among those that the archive trims.
    Files.writeString(folder.resolve("rocks.yaml"), "flink: {backend: rocksdb}");
    assertThat(
            call(
                folder.resolve("myolake"),
                "run",
                "a.csv",
                "--rate",
                200,
                "--home",
                "home",
                "--settings",
                "rocks.yaml"))
        .contains("1 stored", "Windows     97");
    call(folder.resolve("myolake"), "report", "--home", "home");
    assertThat(folder.resolve("myolake-report.html")).content().contains("\"subject\":\"unknown\"");
    assertThat(product.resolve("bin/myolake.cmd"))
        .content()
        .contains("io.myolake.cli.Myolake %*\r\n");
    assertThat(product.resolve("docs/install.md")).exists();

    backsUpToS3();
  }

  private static void backsUpToS3() throws Exception {
    int port = Call.freePort();
    Process moto =
        new ProcessBuilder(
                Needs.program("moto_server").toString(),
                "--host",
                "127.0.0.1",
                "--port",
                String.valueOf(port))
            .redirectErrorStream(true)
            .redirectOutput(folder.resolve("moto.log").toFile())
            .start();
    try {
      HttpRequest bucket =
          HttpRequest.newBuilder(URI.create("http://127.0.0.1:" + port + "/bucket"))
              .PUT(HttpRequest.BodyPublishers.noBody())
              .build();
      HttpClient client =
          HttpClient.newBuilder()
              .proxy(HttpClient.Builder.NO_PROXY)
              .version(HttpClient.Version.HTTP_1_1)
              .build();
      Call.patiently()
          .ignoreExceptions()
          .until(
              () ->
                  client.send(bucket, HttpResponse.BodyHandlers.discarding()).statusCode() == 200);
      Path settings =
          Files.writeString(
              folder.resolve("s3.yaml"),
              "s3: {endpoint: 'http://127.0.0.1:"
                  + port
                  + "', region: us-east-1, access-key: a, secret-key: b}");

      call("./myolake", "backup", "s3://bucket/study", "--home", "home", "--settings", settings);
      Call.of(
              "restore",
              "s3://bucket/study",
              "--home",
              folder.resolve("restored"),
              "--settings",
              settings)
          .succeeds();

      assertThat(Call.sql(folder.resolve("restored"), "select count(*) from features"))
          .containsExactly("97");
    } finally {
      moto.destroyForcibly();
    }
  }

  @Test
  void theNoticeNamesEveryLibrary() throws IOException {
    List<String> groups =
        Pattern.compile("[\\s,]+")
            .splitAsStream(Files.readString(product.resolve("NOTICE")))
            .filter(word -> word.matches("[a-z]+[.-].*"))
            .toList();

    assertThat(product.resolve("lib").toFile().list())
        .allMatch(
            jar ->
                jar.startsWith("io.myolake.")
                    || groups.stream().anyMatch(group -> jar.startsWith(group + ".")));
  }

  @Test
  void aProgramRunsAFileAndQueriesItWithoutTheCommand() throws Exception {
    Call.recording(folder.resolve("b.csv"), 1000, 1);
    try (Stream<Path> jars = Files.list(product.resolve("lib"))) {
      String classPath =
          jars.map(Path::toString)
              .filter(jar -> !jar.matches(".*myolake-(cli|dashboard)[^/]*"))
              .collect(Collectors.joining(File.pathSeparator));
      assertThat(
              call(
                  Path.of(System.getProperty("java.home"), "bin", "java"),
                  "-XX:TieredStopAtLevel=1",
                  "-cp",
                  classPath,
                  product.resolve("examples/library/src/main/java/example/RunAndQuery.java"),
                  "own",
                  "b.csv",
                  200))
          .startsWith("1 stored, with 97 windows\n[g0, 48, ")
          .hasLineCount(3);
    }
  }

  @Test
  void aPluginThatIsBuiltElsewhereAddsAFormatAndADevice() throws Exception {
    Path tools = Path.of(System.getProperty("java.home"), "bin");
    Path example = product.resolve("examples/plugin/src/main");
    Path classes = folder.resolve("classes");
    Files.writeString(
        Files.createDirectories(classes.resolve("META-INF/services"))
            .resolve("io.myolake.agent.device.DeviceKinds"),
        "Own");
    Files.writeString(
        folder.resolve("Own.java"),
        """
      import io.myolake.agent.device.*;
      import java.util.*;
      public class Own implements DeviceKinds, DeviceKind {
        public List<DeviceKind> all() { return List.of(this); }
        public String name() { return "own"; }
        public String description() { return "The lab's band"; }
        public Driver driver(Map<String, String> flags) { return Device.OPEN.driver(null, null, null); }
      }""");
    call(
        tools.resolve("javac"),
        "-proc:none",
        "-cp",
        product + "/lib/*",
        "-d",
        classes,
        example.resolve("java/example/LoggerFormat.java"),
        "Own.java");
    call(
        tools.resolve("jar"),
        "cf",
        Files.createDirectory(product.resolve("plugins")).resolve("logger.jar"),
        "-C",
        classes,
        ".",
        "-C",
        example.resolve("resources"),
        "META-INF/services/io.myolake.agent.format.Format");
    Files.write(
        Files.createDirectory(folder.resolve("logs")).resolve("a.log1"),
        new byte[] {'L', 'O', 'G', '1', 2, 3, (byte) 0xe8, 0, 5, -1, -2, 0, 1, 0, 2});

    assertThat(call("./myolake", "inspect", "logs", "--format", "json"))
        .containsIgnoringWhitespaces("\"rate\":1000", "\"first\":[2.5,-1", "\"samples\":2");
    assertThat(call("./myolake", "agent", "--list")).contains("The lab's band", "cyton");
  }

  @Test
  void itCompletesCommandsAndFlags() throws Exception {
    // compopt works only under a real key press.
    String tab =
        ". <(./myolake completion); compopt() { :; }; tab() { COMP_WORDS=(\"$@\"); COMP_LINE=\"$*\"; COMP_CWORD=$(($# - 1)); _complete_myolake; echo \"${COMPREPLY[@]}\"; }; ";
    assertThat(
            call(
                    Needs.program("bash"),
                    "-c",
                    tab + "tab myolake dash; tab myolake dataset create --corr")
                .lines())
        .containsExactly("dashboard", "--corrected");
  }

  @Test
  void signalAndSchemasNeedNoPipeline() throws Exception {
    try (Stream<Path> jars = Files.list(product.resolve("lib"))) {
      String classPath =
          jars.filter(
                  jar ->
                      jar.getFileName()
                          .toString()
                          .matches(
                              ".*(myolake-(signal|schemas|settings)|snakeyaml-engine|JTransforms|JLargeArrays|commons-math3|ejml|avro-|jackson-(core|databind|annotations)-|slf4j-api).*"))
              .map(Path::toString)
              .collect(Collectors.joining(File.pathSeparator));
      assertThat(
              call(
                  Path.of(System.getProperty("java.home"), "bin", "java"),
                  "-cp",
                  classPath,
                  product.resolve("examples/library/src/main/java/example/Features.java")))
          .contains("From sample 1000: rms 0.707, median frequency 125 Hz", "schema io.myolake");
    }
  }
}

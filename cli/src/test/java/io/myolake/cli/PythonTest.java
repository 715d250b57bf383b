package io.myolake.cli;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Map;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.api.io.TempDir;

/** Checks all Python, and runs the package's own tests on a wheel of it, beside a service. */
@Tag("slow")
@Timeout(400)
class PythonTest {
  @TempDir Path folder;

  private void python(Map<String, String> environment, Object... args) throws Exception {
    ProcessBuilder builder =
        new ProcessBuilder(
                Stream.concat(Stream.of(Needs.program("myolake-python")), Stream.of(args))
                    .map(String::valueOf)
                    .toList())
            .directory(Call.ROOT.toFile())
            .redirectErrorStream(true);
    builder.environment().putAll(environment);
    Process process = builder.start();
    String said = new String(process.getInputStream().readAllBytes(), UTF_8);
    assertThat(process.waitFor()).as(said).isZero();
  }

  @Test
  void ruffAndMypyFindNothing() throws Exception {
    python(Map.of(), "-m", "ruff", "check", "--no-cache");
    python(Map.of(), "-m", "ruff", "format", "--check", "--no-cache", "--exclude", "*.md");
    python(Map.of(), "-m", "mypy", "--cache-dir", folder);
  }

  @Test
  void thePackageWorksOnceItIsInstalled() throws Exception {
    Path source = Files.createDirectories(folder.resolve("source/myolake")).getParent();
    Path own = Call.ROOT.resolve("python");
    try (Stream<Path> files =
        Stream.concat(
            Stream.of(own.resolve("pyproject.toml")), Files.list(own.resolve("myolake")))) {
      for (Path file : files.filter(Files::isRegularFile).toList()) {
        Files.copy(file, source.resolve(own.relativize(file)));
      }
    }
    python(
        Map.of(),
        "-m",
        "pip",
        "install",
        "--quiet",
        "--no-index",
        "--no-deps",
        "--no-build-isolation",
        "--target",
        folder.resolve("site"),
        source);
    assertThat(folder.resolve("site/myolake/py.typed")).exists();
    Path command =
        Files.writeString(
            folder.resolve("myolake"),
            ChildJvm.command(Myolake.class, folder).stream()
                .map(word -> "'" + word + "'")
                .collect(Collectors.joining(" ", "#!/bin/sh\nexec ", " \"$@\"\n")));
    assertThat(command.toFile().setExecutable(true)).isTrue();
    Path home = Files.createDirectories(folder.resolve("home"));
    Files.writeString(
        home.resolve("settings.yaml"),
        "{broker: {listen: '127.0.0.1:%d'}, http: {listen: '127.0.0.1:0'}, flink: {checkpoint-every: 1s}, live: {form: compact}}"
            .formatted(Call.freePort()));
    try (Daemon up = new Daemon(folder, "up", "--home", home)) {
      up.saying("Up: ");
      python(
          Map.of(
              "MYOLAKE",
              command.toString(),
              "MYOLAKE_HOME",
              home.toString(),
              "PYTHONPATH",
              folder.resolve("site").toString()),
          "-m",
          "unittest",
          "discover",
          "-s",
          "python/tests");
    }
  }
}

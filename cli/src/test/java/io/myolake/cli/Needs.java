package io.myolake.cli;

import static org.assertj.core.api.Assertions.assertThat;
import static org.junit.jupiter.api.Assumptions.assumeTrue;

import java.io.File;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Optional;
import java.util.stream.Stream;

/** What a test needs beyond Java and Maven. Without it the test is skipped, but never in CI. */
final class Needs {
  private Needs() {}

  static void met(boolean there, String what) {
    assertThat(there || System.getenv("MYOLAKE_SKIP_NO_TEST") == null)
        .as("CI must have " + what)
        .isTrue();
    assumeTrue(there, "needs " + what);
  }

  static Optional<Path> onPath(String name) {
    return Stream.of(System.getenv("PATH").split(File.pathSeparator))
        .map(folder -> Path.of(folder, name))
        .filter(Files::isExecutable)
        .findFirst();
  }

  static Path program(String name) {
    Optional<Path> found = onPath(name);
    met(found.isPresent(), name);
    return found.orElseThrow();
  }
}

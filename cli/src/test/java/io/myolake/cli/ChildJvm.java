package io.myolake.cli;

import java.io.File;
import java.io.IOException;
import java.nio.channels.FileChannel;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardOpenOption;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/**
 * Starts Java for the tests' processes. They share an archive of parsed classes, which saves each a
 * third of its start.
 */
final class ChildJvm {
  private static final Path JAR = Call.ROOT.resolve("cli/target/myolake-cli.jar");
  private static final Path CLASSES = Call.ROOT.resolve("cli/target/tests.jsa");
  private static final List<String> PATH =
      List.of(System.getProperty("java.class.path").split(File.pathSeparator));

  private ChildJvm() {}

  static List<String> command(Class<?> main, Path scratch) throws IOException {
    // Only jars can be archived, and mvn test makes none.
    boolean packaged =
        PATH.stream().filter(entry -> !entry.endsWith(".jar")).count() == 2 && Files.exists(JAR);
    return packaged
        ? java(
            main,
            scratch,
            "-XX:SharedArchiveFile=" + archive(scratch),
            jars() + File.pathSeparator + PATH.get(0))
        : java(main, scratch, "-Xshare:auto", String.join(File.pathSeparator, PATH));
  }

  private static String jars() {
    return Stream.concat(
            Stream.of(JAR.toString()), PATH.stream().filter(entry -> entry.endsWith(".jar")))
        .collect(Collectors.joining(File.pathSeparator));
  }

  private static List<String> java(Class<?> main, Path scratch, String sharing, String classPath) {
    return new ArrayList<>(
        List.of(
            Path.of(System.getProperty("java.home"), "bin", "java").toString(),
            "-XX:TieredStopAtLevel=1",
            "-XX:ReservedCodeCacheSize=256m",
            "-XX:MetaspaceSize=192m",
            "-XX:+UnlockDiagnosticVMOptions",
            "-XX:-BytecodeVerificationRemote",
            "-XX:+UseSerialGC",
            "-Xmx900m",
            "--add-opens=java.base/java.nio=ALL-UNNAMED",
            "-Xlog:cds*=off",
            sharing,
            "-Djava.io.tmpdir=" + scratch,
            "-cp",
            classPath,
            main.getName()));
  }

  /**
   * The first process of a build makes it, from a small run. Java does without it if that fails.
   */
  private static synchronized Path archive(Path scratch) throws IOException {
    try (FileChannel lock =
        FileChannel.open(
            CLASSES.resolveSibling("tests.lock"),
            StandardOpenOption.CREATE,
            StandardOpenOption.WRITE)) {
      lock.lock();
      if (CLASSES.toFile().lastModified() < newestJar()) {
        Files.deleteIfExists(CLASSES);
        Path folder = Files.createTempDirectory(scratch, "classes");
        List<String> command =
            java(Myolake.class, folder, "-XX:ArchiveClassesAtExit=" + CLASSES, jars());
        command.addAll(
            List.of(
                "run",
                Call.recording(folder.resolve("a.csv"), 1000, 1).toString(),
                "--rate",
                "1000",
                "--home",
                folder.resolve("home").toString()));
        new ProcessBuilder(command)
            .redirectErrorStream(true)
            .redirectOutput(ProcessBuilder.Redirect.DISCARD)
            .start()
            .onExit()
            .join();
      }
    }
    return CLASSES;
  }

  private static long newestJar() {
    return Stream.of(jars().split(File.pathSeparator))
        .mapToLong(jar -> new File(jar).lastModified())
        .max()
        .orElseThrow();
  }
}

package io.myolake.infra;

import java.io.File;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.function.Predicate;
import java.util.regex.Pattern;

/**
 * Sorts the program's class path into what a Flink cluster has, what its job needs, and the rest.
 */
final class ClassPath {
  /** As in the lib folder of Flink's distribution. */
  private static final Pattern FLINK =
      Pattern.compile(
          "(flink-(?!connector-kafka).+|frocksdbjni|forstjni|slf4j-.+|kryo|minlog|objenesis|reflectasm|javassist|jsr305|async-profiler)-\\d.*");

  /** Flink has these, and the job's libraries need them in their own versions. */
  private static final Pattern SHARED =
      Pattern.compile(
          "(commons-(lang3|text|math3|collections|compress|io|cli|codec)|snappy-java|lz4-java|snakeyaml-engine)-\\d.*");

  private static final Pattern JOB =
      Pattern.compile(
          "myolake-(schemas|settings|signal|engine|lakehouse|training|flink-jobs|infra)\\b.*|(flink-connector-kafka|kafka-clients|iceberg-.+|parquet-.+|hadoop-client-.+|avro|jackson-(core|databind|annotations|datatype-.+)"
              + "|sqlite-jdbc|postgresql|zstd-jni|aircompressor|caffeine|RoaringBitmap|failsafe|http(client|core)5.*|jts-core|commons-(logging|pool)|javax.annotation-api"
              + "|ejml-.+|JTransforms|JLargeArrays|libsvm|onnxruntime|protobuf-java|jspecify)-\\d.*");

  private ClassPath() {}

  static List<Path> all() {
    return Pattern.compile(Pattern.quote(File.pathSeparator))
        .splitAsStream(System.getProperty("java.class.path"))
        .filter(entry -> !entry.isEmpty())
        .map(entry -> Path.of(entry).toAbsolutePath())
        .toList();
  }

  /** A stock cluster's, and this module, which starts it. */
  static List<Path> flink(boolean withS3) {
    return matching(
        name ->
            FLINK.matcher(name).matches()
                || SHARED.matcher(name).matches()
                || name.startsWith("myolake-infra")
                || (withS3 && name.startsWith("iceberg-aws-bundle")));
  }

  static List<Path> job() {
    return matching(name -> JOB.matcher(name).matches() || SHARED.matcher(name).matches());
  }

  private static List<Path> matching(Predicate<String> wanted) {
    return all().stream().filter(entry -> wanted.test(name(entry))).toList();
  }

  /** In a build, a module is a folder of classes. */
  static String name(Path entry) {
    return Files.isDirectory(entry) && entry.endsWith("target/classes")
        ? "myolake-" + entry.getName(entry.getNameCount() - 3) + ".jar"
        : String.valueOf(entry.getFileName());
  }
}

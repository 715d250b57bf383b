package io.myolake.spark;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.stream.Collectors;
import org.apache.spark.sql.SparkSession;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/**
 * Spark reads a demo's tables through the catalog. It has none of Myolake's classes, and runs the
 * command as a user does. The variables MYOLAKE_CATALOG_* and MYOLAKE_S3_* point both at an outside
 * catalog and store.
 */
class SparkTest {
  private static final Map<String, String> SAME =
      Map.of(
          "CATALOG_URI",
          "uri",
          "CATALOG_USER",
          "jdbc.user",
          "CATALOG_PASSWORD",
          "jdbc.password",
          "CATALOG_WAREHOUSE",
          "warehouse",
          "S3_ENDPOINT",
          "s3.endpoint",
          "S3_ACCESS_KEY",
          "s3.access-key-id",
          "S3_SECRET_KEY",
          "s3.secret-access-key");

  @TempDir Path home;

  private String myolake(String... args) throws IOException, InterruptedException {
    List<String> command =
        new ArrayList<>(
            List.of(System.getProperty("myolake.root") + "/myolake", "--home", home.toString()));
    command.addAll(List.of(args));
    Process process =
        new ProcessBuilder(command).redirectError(home.resolve("errors").toFile()).start();
    String out = new String(process.getInputStream().readAllBytes(), UTF_8);
    assertThat(process.waitFor()).as(Files.readString(home.resolve("errors"))).isZero();
    return out;
  }

  @Test
  void countsTheSameRowsInEveryTable() throws Exception {
    myolake("demo");
    Map<String, String> catalog =
        new HashMap<>(
            Map.of(
                "type",
                "jdbc",
                "jdbc.schema-version",
                "V1",
                "uri",
                "jdbc:sqlite:" + home.resolve("lake/catalog.db"),
                "warehouse",
                home.resolve("lake/warehouse").toString()));
    SAME.forEach(
        (variable, key) ->
            Optional.ofNullable(System.getenv("MYOLAKE_" + variable))
                .ifPresent(value -> catalog.put(key, value)));
    if (catalog.get("warehouse").startsWith("s3://")) {
      catalog.putAll(
          Map.of(
              "io-impl",
              "org.apache.iceberg.aws.s3.S3FileIO",
              "s3.path-style-access",
              "true",
              "client.region",
              "us-east-1"));
    }
    SparkSession.Builder builder =
        SparkSession.builder()
            .master("local[2]")
            .config("spark.ui.enabled", false)
            .config("spark.driver.host", "127.0.0.1")
            .config("spark.driver.bindAddress", "127.0.0.1")
            .config("spark.sql.warehouse.dir", home.resolve("spark").toString())
            .config("spark.sql.catalog.myolake", "org.apache.iceberg.spark.SparkCatalog");
    catalog.forEach((key, value) -> builder.config("spark.sql.catalog.myolake." + key, value));

    try (SparkSession spark = builder.getOrCreate()) {
      spark.sql("use myolake.myolake");
      List<String> tables =
          spark.sql("show tables").collectAsList().stream().map(row -> row.getString(1)).toList();
      assertThat(tables).contains("frames", "features");
      // With a filter that only the rows can answer, so that the files are read and not just their
      // metadata.
      String counts =
          tables.stream()
                  .map(table -> "select '%s', count(*) from %1$s".formatted(table))
                  .collect(Collectors.joining(" union all "))
              + " union all select 'loud', count(*) from features where %s > 0.01 and first_sample %% 3 = 0 union all select 'even', count(*) from frames where sequence %% 2 = 0";
      List<String> theirs =
          spark.sql(counts.formatted("mav[0]")).collectAsList().stream()
              .map(row -> row.mkString(","))
              .toList();

      assertThat(theirs)
          .containsExactlyInAnyOrderElementsOf(
              myolake("sql", "--format", "csv", counts.formatted("mav[1]"))
                  .lines()
                  .skip(1)
                  .toList())
          .doesNotContain("features,0", "loud,0");
      tables.forEach(
          table ->
              assertThat(theirs).contains(table + "," + spark.table(table).collectAsList().size()));
    }
  }
}

package io.myolake.lakehouse.internal.schema;

import io.myolake.engine.internal.batch.ColumnType;
import io.myolake.engine.internal.table.FeatureTable;
import io.myolake.lakehouse.Lake;
import io.myolake.lakehouse.LakeTable;
import io.myolake.lakehouse.internal.storage.Catalogs;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.apache.iceberg.Schema;
import org.apache.iceberg.Table;
import org.apache.iceberg.TableProperties;
import org.apache.iceberg.UpdateSchema;
import org.apache.iceberg.catalog.Catalog;
import org.apache.iceberg.exceptions.CommitFailedException;
import org.apache.iceberg.types.Types;
import org.apache.iceberg.util.Tasks;

/** Makes tables, and adds the columns that older ones lack. */
public final class TableSetup {
  private static final String VERSION_PROPERTY = "myolake.version";
  private static final int VERSION = 1;
  private static final int SCHEMA_RETRIES = 5;
  private static final String CHECKSUM = "blocks.element." + FrameTable.CHECKSUM;

  private TableSetup() {}

  public static Table make(Catalog catalog, LakeTable table) {
    Schema schema = TableSpecs.schema(table);
    Map<String, String> properties = new HashMap<>();
    properties.put("comment", table.description());
    properties.put(VERSION_PROPERTY, String.valueOf(VERSION));
    properties.put(TableProperties.FORMAT_VERSION, "2");
    properties.put(TableProperties.PARQUET_COMPRESSION, "zstd");
    properties.put(TableProperties.PARQUET_COMPRESSION_LEVEL, "1");
    properties.put(TableProperties.METADATA_DELETE_AFTER_COMMIT_ENABLED, "true");
    properties.put(
        TableProperties.METADATA_PREVIOUS_VERSIONS_MAX,
        "20"); // The live job and upkeep commit side by side.
    properties.put(TableProperties.COMMIT_NUM_RETRIES, "20");
    properties.put(TableProperties.COMMIT_MAX_RETRY_WAIT_MS, "1000");
    // Bounds are kept only for the columns that queries filter on, so that manifests stay small.
    properties.put(TableProperties.DEFAULT_WRITE_METRICS_MODE, "none");
    for (String column :
        List.of(
            "study",
            "subject",
            "session",
            "recording",
            "stream",
            "recipe",
            "model",
            "start_time",
            "arrival")) {
      if (schema.findField(column) != null) {
        properties.put(TableProperties.METRICS_MODE_COLUMN_CONF_PREFIX + column, "truncate(64)");
      }
    }
    return catalog.createTable(
        Catalogs.identifier(table), schema, TableSpecs.partitioning(table, schema), properties);
  }

  /** Fails for a table that a later Myolake has made. */
  public static void requireKnownVersion(LakeTable name, Table table) {
    int version = Integer.parseInt(table.properties().getOrDefault(VERSION_PROPERTY, "0"));
    if (version > VERSION) {
      throw new IllegalStateException(
          "Cannot open table "
              + name
              + " of version "
              + version
              + ": this Myolake reads up to version "
              + VERSION
              + ". Upgrade it");
    }
  }

  /**
   * A table of frames from before blocks had them gets the column, which is null in its old rows.
   */
  public static void addChecksums(Lake lake) {
    if (lake.table(LakeTable.FRAMES).schema().findField(CHECKSUM) == null) {
      Types.NestedField field = TableSpecs.schema(LakeTable.FRAMES).findField(CHECKSUM);
      retry(
          () -> {
            Table frames = lake.table(LakeTable.FRAMES);
            if (frames.schema().findField(CHECKSUM) == null) {
              frames
                  .updateSchema()
                  .addColumn("blocks", field.name(), field.type(), field.doc())
                  .commit();
            }
          });
    }
  }

  /** The declared columns that a table from an earlier Myolake lacks. They are null in its rows. */
  public static List<Types.NestedField> missingColumns(Table table) {
    return Arrays.stream(LakeTable.values())
        .filter(name -> table.name().endsWith("." + name))
        .flatMap(name -> TableSpecs.schema(name).columns().stream())
        .filter(Types.NestedField::isOptional)
        .filter(
            column ->
                table.schemas().values().stream()
                    .allMatch(schema -> schema.findField(column.name()) == null))
        .toList();
  }

  /** Adds those. */
  public static void addColumns(Table table) {
    retry(
        () -> {
          if (!missingColumns(table).isEmpty()) {
            table.refresh();
            UpdateSchema update = table.updateSchema();
            missingColumns(table)
                .forEach(column -> update.addColumn(column.name(), column.type(), column.doc()));
            update.commit();
          }
        });
  }

  /** Another process may be making the same change. */
  private static void retry(Runnable change) {
    Tasks.range(1)
        .retry(SCHEMA_RETRIES)
        .onlyRetryOn(CommitFailedException.class)
        .run(once -> change.run());
  }

  /** As {@link Lake#addFeatures} says. */
  public static void addFeatures(Table table, Map<String, String> features) {
    List<String> missing =
        features.keySet().stream().filter(name -> table.schema().findField(name) == null).toList();
    if (missing.isEmpty()) {
      return;
    }
    UpdateSchema update = table.updateSchema();
    for (String name : missing) {
      update.addColumn(name, TableSpecs.type(ColumnType.FLOATS), features.get(name));
    }
    for (String name : missing) {
      update.addColumn(
          name + FeatureTable.CORRECTED,
          TableSpecs.type(ColumnType.FLOATS),
          name + " after correction, in the same unit; equal to it while no correction applies");
    }
    update.commit();
  }
}

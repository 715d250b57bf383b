package io.myolake.lakehouse.internal.backup;

import static java.util.Objects.requireNonNull;

import com.fasterxml.jackson.databind.ObjectMapper;
import com.fasterxml.jackson.databind.node.ObjectNode;
import io.myolake.lakehouse.LakeTable;
import java.io.IOException;
import java.time.Instant;
import java.util.List;
import java.util.Map;
import org.apache.iceberg.ContentFileParser;
import org.apache.iceberg.DataFile;
import org.apache.iceberg.PartitionSpec;
import org.apache.iceberg.TableMetadata;
import org.apache.iceberg.TableMetadataParser;

/**
 * All that a backup holds but its data files. It is stored as gzipped JSON, whose checksum tells
 * one that a kill has cut short.
 *
 * @param time in ISO 8601
 * @param tables by their names
 * @param home the home's own small files, from a path within it to their bytes in Base64
 */
record BackupIndex(
    int version, String time, Map<String, TableCopy> tables, Map<String, String> home) {
  static final int VERSION = 1;
  static final ObjectMapper JSON = new ObjectMapper();

  /**
   * One table.
   *
   * @param metadata Iceberg's, without snapshots
   * @param files by their paths below its folder of data
   * @param refs from main and each tag to the paths of its files
   */
  record TableCopy(String metadata, Map<String, FileCopy> files, Map<String, List<String>> refs) {
    TableMetadata parsed() {
      return TableMetadataParser.fromJson(metadata);
    }
  }

  /**
   * One data file.
   *
   * @param entry in Iceberg's JSON form
   * @param checksum its CRC-32C
   */
  record FileCopy(String entry, long bytes, long checksum) {
    /** Its entry, as if it lay at a location. */
    DataFile at(String location, Map<Integer, PartitionSpec> specs) throws IOException {
      return (DataFile)
          ContentFileParser.fromJson(
              ((ObjectNode) JSON.readTree(entry)).put("file-path", location), specs);
    }
  }

  Instant reached() {
    return Instant.parse(time);
  }

  TableCopy of(LakeTable table) {
    return requireNonNull(tables.get(table.toString()));
  }

  /** Tells a home's backups from those of another. A restored home keeps it. */
  String identity() {
    return of(LakeTable.FRAMES).parsed().uuid();
  }
}

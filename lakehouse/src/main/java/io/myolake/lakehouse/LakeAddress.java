package io.myolake.lakehouse;

import java.io.Serializable;
import java.nio.file.Path;
import java.util.Map;

/**
 * Where a lake is.
 *
 * @param directory holds the catalog and the warehouse, as far as the properties name no others
 * @param properties Iceberg's, with their secrets
 */
public record LakeAddress(String directory, Map<String, String> properties)
    implements Serializable {
  /** Copies the properties. */
  public LakeAddress {
    properties = Map.copyOf(properties);
  }

  /** A lake that lies wholly in a folder. */
  public static LakeAddress of(Path folder) {
    return of(folder, Map.of());
  }

  /** One whose catalog or warehouse may be elsewhere. */
  public static LakeAddress of(Path folder, Map<String, String> properties) {
    return new LakeAddress(folder.toAbsolutePath().normalize().toString(), properties);
  }

  Path folder() {
    return Path.of(directory);
  }

  /** The catalog's address or the folder, without secrets. */
  @Override
  public String toString() {
    return properties.getOrDefault("uri", directory);
  }
}

package io.myolake.infra.internal;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.IOException;
import java.io.OutputStream;
import java.io.PrintStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Collection;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Set;
import org.apache.kafka.common.Uuid;
import org.apache.kafka.metadata.bootstrap.BootstrapDirectory;
import org.apache.kafka.metadata.bootstrap.BootstrapMetadata;
import org.apache.kafka.metadata.storage.Formatter;
import org.apache.kafka.server.common.ApiMessageAndVersion;
import org.apache.kafka.server.common.MetadataVersion;

/** The folder of a broker that is its own controller. */
public final class BrokerStorage {
  /** The file with the cluster's id. Kafka writes it last when it sets a folder up. */
  public static final String META = "meta.properties";

  /** The folder of the log with topics, logins and rights. */
  public static final String METADATA_LOG = "__cluster_metadata-0";

  /** The id of the one node. */
  public static final int NODE = 1;

  private BrokerStorage() {}

  /** Sets the folder up for a new cluster, unless it has one. */
  public static void format(Path folder) throws IOException {
    if (Files.exists(folder.resolve(META))) {
      return;
    }
    try {
      new Formatter()
          .setPrintStream(new PrintStream(OutputStream.nullOutputStream(), false, UTF_8))
          .setNodeId(NODE)
          .setClusterId(Uuid.randomUuid().toString())
          .setDirectories(List.of(folder.toString()))
          .setMetadataLogDirectory(folder.toString())
          .setControllerListenerName("CONTROLLER")
          .setReleaseVersion(MetadataVersion.LATEST_PRODUCTION)
          .run();
    } catch (Exception e) {
      throw Futures.failure("set up the Kafka broker in " + folder, e);
    }
  }

  /** Has a cluster that has not started yet begin with some more records of metadata. */
  static void beginWith(Path folder, Collection<ApiMessageAndVersion> records) throws IOException {
    BootstrapDirectory bootstrap = new BootstrapDirectory(folder.toString());
    try {
      Set<ApiMessageAndVersion> all = new LinkedHashSet<>(bootstrap.read().records());
      all.addAll(records);
      bootstrap.writeBinaryFile(BootstrapMetadata.fromRecords(List.copyOf(all), "Myolake"));
    } catch (Exception e) {
      throw Futures.failure("set up the Kafka broker in " + folder, e);
    }
  }
}

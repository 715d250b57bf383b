package io.myolake.infra.internal;

import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.stream.Stream;
import org.apache.flink.configuration.Configuration;
import org.apache.flink.configuration.CoreOptions;
import org.apache.flink.runtime.rpc.RpcSystem;
import org.apache.flink.util.Reference;
import org.jspecify.annotations.Nullable;

/**
 * Flink unpacks and loads its RPC library for each cluster, which takes over a second. A process
 * that starts clusters again and again keeps one copy instead.
 */
public final class RpcSystems {
  private static boolean used;
  private static @Nullable RpcSystem kept;

  private RpcSystems() {}

  /**
   * The first lies in its cluster's folder, so that a command which is killed leaves nothing
   * outside its home.
   */
  public static synchronized Reference<RpcSystem> next(Configuration settings) {
    if (!used) {
      used = true;
      return Reference.owned(RpcSystem.load(settings));
    }
    if (kept == null) {
      kept = load();
    }
    return Reference.borrowed(kept);
  }

  private static RpcSystem load() {
    try {
      Path folder = Files.createTempDirectory("myolake-rpc");
      Configuration settings = new Configuration();
      settings.set(CoreOptions.TMP_DIRS, folder.toString());
      RpcSystem system = RpcSystem.load(settings);
      // That comes after the shutdown hooks, which may still stop a job with it.
      try (Stream<Path> files = Files.walk(folder)) {
        files.forEach(file -> file.toFile().deleteOnExit());
      }
      return system;
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }
}

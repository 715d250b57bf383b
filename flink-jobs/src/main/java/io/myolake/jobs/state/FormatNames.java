package io.myolake.jobs.state;

import io.myolake.jobs.internal.StoredAs;
import java.io.IOException;
import java.util.Map;
import java.util.ServiceLoader;
import org.apache.flink.util.InstantiationUtil;

/** The names of formats in savepoints. */
final class FormatNames {
  /** Release 0.1.0 stored class names. These texts stay as they are when the classes move. */
  private static final Map<String, String> RELEASED =
      Map.of(
          "io.myolake.jobs.recording.RecordingFormat", "recording",
          "io.myolake.jobs.recording.HistoryFormat", "history",
          "io.myolake.jobs.state.CommitFormat", "commit",
          "io.myolake.jobs.Continuity$RunFormat", "offset-run");

  private FormatNames() {}

  /** A format of another program has no name but that of its class. */
  static String of(Format<?> format) {
    StoredAs name = format.getClass().getAnnotation(StoredAs.class);
    return name == null ? format.getClass().getName() : name.value();
  }

  static Format<?> find(String stored, ClassLoader loader) throws IOException {
    String name = RELEASED.getOrDefault(stored, stored);
    for (Format<?> format : ServiceLoader.load(Format.class, loader)) {
      if (of(format).equals(name)) {
        return format;
      }
    }
    try {
      return InstantiationUtil.instantiate(
          Class.forName(name, false, loader).asSubclass(Format.class));
    } catch (ClassNotFoundException e) {
      throw new IOException(
          "Cannot read state in the format \""
              + stored
              + "\": a later Myolake has written it, or it is damaged. Upgrade this one",
          e);
    }
  }
}

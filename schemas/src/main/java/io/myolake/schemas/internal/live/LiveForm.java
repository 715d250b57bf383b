package io.myolake.schemas.internal.live;

import java.io.IOException;
import java.util.List;
import java.util.Locale;

/** How windows are written to the live topic. */
public enum LiveForm {
  /** A message for each window. */
  JSON,
  /** An Avro message for each frame and stream. */
  COMPACT;

  /** The one that the setting live.form names. */
  public static LiveForm of(String name) {
    return valueOf(name.toUpperCase(Locale.ROOT));
  }

  /** The messages for some windows of one stream. */
  public List<byte[]> encode(List<LiveWindow> windows) {
    return this == JSON
        ? windows.stream().map(JsonWindow::encode).toList()
        : List.of(CompactWindows.encode(windows));
  }

  /** The windows of a message in either form, as JSON. */
  public static List<byte[]> asJson(byte[] message) throws IOException {
    return CompactWindows.begins(message)
        ? JSON.encode(CompactWindows.decode(message))
        : List.of(message);
  }
}

package io.myolake.cli.internal;

import io.myolake.agent.file.Key;
import java.util.Map;
import picocli.CommandLine.Option;

/** The flags that choose stored recordings. */
public final class RecordingFlags {
  @Option(names = "--study", paramLabel = "NAME", description = "Only this study's.")
  String study = "";

  @Option(names = "--subject", paramLabel = "NAME", description = "Only this subject's.")
  String subject = "";

  @Option(names = "--session", paramLabel = "NAME", description = "Only this session's.")
  String session = "";

  @Option(
      names = "--recording",
      paramLabel = "NAME",
      description = "Only this one. Of a path, the file's name will do.")
  String recording = "";

  /** An empty name stands for any. */
  public Map<Key, String> names() {
    return Map.of(
        Key.STUDY, study, Key.SUBJECT, subject, Key.SESSION, session, Key.RECORDING, recording);
  }
}

package io.myolake.infra.internal;

import java.util.List;
import java.util.stream.Collectors;
import org.apache.flink.core.fs.Path;

/**
 * A file of a checkpoint or savepoint that is not as it was written.
 *
 * @param path on the disk, or at s3://
 * @param reason such as "it is missing"
 */
public record DamagedStateFile(String path, String reason) {
  private static final int MOST_NAMED = 5;

  static DamagedStateFile of(Path path, String reason) {
    return new DamagedStateFile(path.toString().replaceFirst("^file:", ""), reason);
  }

  /** The first few, for a message. */
  public static String describe(List<DamagedStateFile> files) {
    return files.stream()
            .limit(MOST_NAMED)
            .map(DamagedStateFile::toString)
            .collect(Collectors.joining("; "))
        + (files.size() > MOST_NAMED ? "; and " + (files.size() - MOST_NAMED) + " more files" : "");
  }

  @Override
  public String toString() {
    return path + " is damaged: " + reason;
  }
}

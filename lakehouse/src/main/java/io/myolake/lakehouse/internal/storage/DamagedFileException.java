package io.myolake.lakehouse.internal.storage;

import java.io.IOException;
import java.io.UncheckedIOException;

/** A stored file is missing, or is not as it was written. */
public final class DamagedFileException extends UncheckedIOException {
  /** The reason for a file that is not there. */
  public static final String MISSING = "it is missing";

  /** The reason for a file with a byte that has changed. */
  public static final String CHANGED = "it fails its checksum";

  private static final long serialVersionUID = 1L;

  private final String file;
  private final String reason;

  /** The reason is a short sentence about the file, such as {@link #MISSING}. */
  public DamagedFileException(String file, String reason) {
    this(
        new IOException(
            "Cannot read "
                + file
                + ": "
                + reason
                + ". verify --deep names all that is damaged, and repair --yes repairs it"),
        file,
        reason);
  }

  private DamagedFileException(IOException told, String file, String reason) {
    super(told.getMessage(), told);
    this.file = file;
    this.reason = reason;
  }

  /** The reason for a file of another length than it was written with. */
  public static String length(long found, long written) {
    return "it has " + found + " bytes, and should have " + written;
  }

  /** Which it is. */
  public String file() {
    return file;
  }

  /** What is wrong with the file. */
  public String reason() {
    return reason;
  }
}

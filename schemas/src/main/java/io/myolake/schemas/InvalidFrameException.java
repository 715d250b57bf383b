package io.myolake.schemas;

import org.jspecify.annotations.Nullable;

/** Bytes that are not a valid frame of a known version. The message says why. */
public final class InvalidFrameException extends Exception {
  private static final long serialVersionUID = 1L;

  InvalidFrameException(String message, @Nullable Throwable cause) {
    super(message, cause);
  }
}

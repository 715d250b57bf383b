package io.myolake.agent.source;

import java.io.EOFException;
import java.io.IOException;
import java.nio.file.AccessDeniedException;
import java.nio.file.NoSuchFileException;
import org.jspecify.annotations.Nullable;

/** Input that cannot be used. The message names the place and the cause. */
public final class InputException extends IOException {
  private static final long serialVersionUID = 1L;

  private final boolean wrongCall;

  private InputException(String message, boolean wrongCall, @Nullable Throwable cause) {
    super(message, cause);
    this.wrongCall = wrongCall;
  }

  /** The input itself is at fault. */
  public static InputException unreadable(String place, String reason) {
    return new InputException("Cannot read " + place + ": " + reason, false, null);
  }

  /** The file system or a decoder failed. */
  public static InputException unreadable(String place, IOException cause) {
    if (cause instanceof InputException known) {
      return known;
    }
    String reason;
    if (cause instanceof NoSuchFileException) {
      reason = "no such file";
    } else if (cause instanceof AccessDeniedException) {
      reason = "permission denied";
    } else if (cause instanceof EOFException) {
      reason = "it is cut short";
    } else {
      reason = String.valueOf(cause.getMessage());
    }
    return new InputException("Cannot read " + place + ": " + reason, false, cause);
  }

  /** A flag or a manifest is missing something, or has it wrong. */
  public static InputException wrongCall(String place, String advice) {
    return new InputException(place + ": " + advice, true, null);
  }

  /** Whether another flag or manifest would mend it. */
  public boolean isWrongCall() {
    return wrongCall;
  }

  @Override
  public String getMessage() {
    return String.valueOf(super.getMessage());
  }
}

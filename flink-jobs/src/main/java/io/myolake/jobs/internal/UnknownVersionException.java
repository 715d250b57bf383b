package io.myolake.jobs.internal;

import java.io.IOException;

/** A stored value has a version that its format cannot read. */
public final class UnknownVersionException extends IOException {
  private static final long serialVersionUID = 1L;

  public UnknownVersionException(Class<?> type, int version) {
    super(
        "Cannot read %s of version %d: a later Myolake has written it, or it is damaged. Upgrade this one"
            .formatted(type.getSimpleName(), version));
  }
}

package io.myolake.runtime.internal.status;

import static java.util.Objects.requireNonNullElse;

import com.fasterxml.jackson.databind.DeserializationFeature;
import com.fasterxml.jackson.databind.PropertyNamingStrategies;
import com.fasterxml.jackson.databind.json.JsonMapper;
import java.time.Instant;
import java.time.temporal.ChronoUnit;

/** How a status spells things. */
public final class StatusText {
  public static final JsonMapper JSON =
      JsonMapper.builder()
          .propertyNamingStrategy(PropertyNamingStrategies.SNAKE_CASE)
          .disable(DeserializationFeature.FAIL_ON_UNKNOWN_PROPERTIES)
          .build();

  private StatusText() {}

  public static String time(Instant time) {
    return time.truncatedTo(ChronoUnit.SECONDS).toString();
  }

  /** The innermost message. */
  public static String cause(Throwable error) {
    return error.getCause() != null
        ? cause(error.getCause())
        : requireNonNullElse(error.getMessage(), error.toString())
            .replaceFirst("^Cannot reach Kafka: ", "");
  }
}

package io.myolake.dashboard.internal.page;

import com.fasterxml.jackson.core.JsonGenerator;
import com.fasterxml.jackson.databind.JsonSerializer;
import com.fasterxml.jackson.databind.SerializerProvider;
import com.fasterxml.jackson.databind.json.JsonMapper;
import com.fasterxml.jackson.databind.module.SimpleModule;
import io.myolake.runtime.internal.status.StatusText;
import java.io.IOException;
import java.net.HttpURLConnection;

/** The body of a response. */
public record HttpAnswer(int code, String type, String body) {
  private static final JsonMapper JSON =
      StatusText.JSON
          .rebuild()
          .addModule(new SimpleModule().addSerializer(float[].class, new Floats()))
          .build();

  public static HttpAnswer text(int code, String line) {
    return new HttpAnswer(code, "text/plain; charset=utf-8", line + "\n");
  }

  public static HttpAnswer json(Object value) throws IOException {
    return new HttpAnswer(
        HttpURLConnection.HTTP_OK, "application/json", JSON.writeValueAsString(value) + "\n");
  }

  /** A missing sample is null. */
  private static final class Floats extends JsonSerializer<float[]> {
    @Override
    public void serialize(float[] values, JsonGenerator out, SerializerProvider provider)
        throws IOException {
      out.writeStartArray();
      for (float value : values) {
        if (Float.isFinite(value)) {
          out.writeNumber(value);
        } else {
          out.writeNull();
        }
      }
      out.writeEndArray();
    }
  }
}

package io.myolake.schemas.internal.live;

import com.fasterxml.jackson.core.JsonFactory;
import com.fasterxml.jackson.core.JsonGenerator;
import com.fasterxml.jackson.core.StreamWriteFeature;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.util.List;
import java.util.Map;

/** A window as one JSON object. */
final class JsonWindow {
  private static final JsonFactory JSON =
      JsonFactory.builder().enable(StreamWriteFeature.USE_FAST_DOUBLE_WRITER).build();
  private static final int VERSION = 1;

  private JsonWindow() {}

  static byte[] encode(LiveWindow window) {
    ByteArrayOutputStream bytes = new ByteArrayOutputStream(0);
    try (JsonGenerator out = JSON.createGenerator(bytes)) {
      out.writeStartObject();
      out.writeNumberField("version", VERSION);
      out.writeStringField("type", "window");
      out.writeStringField("study", window.id().study());
      out.writeStringField("subject", window.id().subject());
      out.writeStringField("session", window.id().session());
      out.writeStringField("recording", window.id().name());
      out.writeStringField("stream", window.stream());
      out.writeStringField("recipe", window.recipe());
      out.writeNumberField("first_sample", window.firstSample());
      out.writeStringField("start_time", window.start().toString());
      out.writeStringField("end_time", window.end().toString());
      out.writeStringField("label", window.label());
      out.writeStringField("position", window.position());
      out.writeFieldName("flags");
      out.writeArray(window.flags().toArray(new String[0]), 0, window.flags().size());
      out.writeObjectFieldStart("channel_flags");
      for (Map.Entry<String, List<Integer>> flag : window.channelFlags().entrySet()) {
        out.writeArrayFieldStart(flag.getKey());
        for (int channel : flag.getValue()) {
          out.writeNumber(channel);
        }
        out.writeEndArray();
      }
      out.writeEndObject();
      features(out, "features", window.features());
      features(out, "corrected", window.corrected());
      out.writeArrayFieldStart("predictions");
      for (LiveWindow.Prediction prediction : window.predictions()) {
        prediction(out, prediction);
      }
      out.writeEndArray();
      out.writeEndObject();
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
    return bytes.toByteArray();
  }

  private static void features(JsonGenerator out, String field, Map<String, float[]> features)
      throws IOException {
    out.writeObjectFieldStart(field);
    for (Map.Entry<String, float[]> feature : features.entrySet()) {
      out.writeArrayFieldStart(feature.getKey());
      for (float value : feature.getValue()) {
        if (Float.isFinite(value)) {
          out.writeNumber(value);
        } else {
          out.writeNull();
        }
      }
      out.writeEndArray();
    }
    out.writeEndObject();
  }

  private static void prediction(JsonGenerator out, LiveWindow.Prediction prediction)
      throws IOException {
    out.writeStartObject();
    out.writeStringField("name", prediction.name());
    out.writeStringField("model", prediction.model());
    out.writeStringField("class", prediction.voted());
    out.writeStringField("raw_class", prediction.raw());
    out.writeObjectFieldStart("values");
    for (Map.Entry<String, Float> value : prediction.values().entrySet()) {
      out.writeNumberField(value.getKey(), value.getValue());
    }
    out.writeEndObject();
    out.writeNumberField("confidence", prediction.confidence());
    out.writeBooleanField("rejected", prediction.rejected());
    out.writeEndObject();
  }
}

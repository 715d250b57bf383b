package io.myolake.jobs;

import static java.util.Objects.requireNonNullElse;

import com.fasterxml.jackson.core.JsonFactory;
import com.fasterxml.jackson.core.JsonGenerator;
import com.fasterxml.jackson.core.StreamWriteFeature;
import io.myolake.engine.internal.table.CorrectedWindow;
import io.myolake.engine.internal.table.PredictionTable;
import io.myolake.schemas.RecordingId;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.util.List;
import java.util.Map;

/** A window as the live topic has it: one JSON object. */
final class LiveMessage {
  private static final JsonFactory JSON =
      JsonFactory.builder().enable(StreamWriteFeature.USE_FAST_DOUBLE_WRITER).build();
  private static final int VERSION = 1;

  private LiveMessage() {}

  static byte[] of(
      CorrectedWindow window, boolean withFeatures, List<PredictionTable.Row> predictions) {
    ByteArrayOutputStream bytes = new ByteArrayOutputStream(1 << 11);
    RecordingId id = window.at().id();
    try (JsonGenerator out = JSON.createGenerator(bytes)) {
      out.writeStartObject();
      out.writeNumberField("version", VERSION);
      out.writeStringField("type", "window");
      out.writeStringField("study", id.study());
      out.writeStringField("subject", id.subject());
      out.writeStringField("session", id.session());
      out.writeStringField("recording", id.name());
      out.writeStringField("stream", window.at().stream().name());
      out.writeStringField("recipe", window.at().recipe());
      out.writeNumberField("first_sample", window.plain().firstSample());
      out.writeStringField("start_time", window.start().toString());
      out.writeStringField("end_time", window.end().toString());
      out.writeStringField("label", window.plain().label());
      out.writeStringField("position", window.plain().position());
      out.writeFieldName("flags");
      out.writeArray(window.flags().toArray(new String[0]), 0, window.plain().flags().size());
      out.writeObjectFieldStart("channel_flags");
      for (Map.Entry<String, List<Integer>> flag : window.channelFlags().entrySet()) {
        out.writeArrayFieldStart(flag.getKey());
        for (int channel : flag.getValue()) {
          out.writeNumber(channel);
        }
        out.writeEndArray();
      }
      out.writeEndObject();
      features(out, "features", withFeatures ? window.plainColumns() : Map.of());
      features(
          out,
          "corrected",
          withFeatures && window.corrected().correction() != null
              ? window.correctedColumns()
              : Map.of());
      out.writeArrayFieldStart("predictions");
      for (PredictionTable.Row prediction : predictions) {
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

  private static void prediction(JsonGenerator out, PredictionTable.Row prediction)
      throws IOException {
    out.writeStartObject();
    out.writeStringField("name", prediction.name());
    out.writeStringField("model", prediction.model());
    out.writeStringField("class", prediction.voted());
    out.writeStringField("raw_class", prediction.raw());
    out.writeObjectFieldStart("values");
    for (Map.Entry<String, Float> value :
        requireNonNullElse(prediction.values(), Map.<String, Float>of()).entrySet()) {
      out.writeNumberField(value.getKey(), value.getValue());
    }
    out.writeEndObject();
    out.writeNumberField("confidence", prediction.confidence());
    out.writeBooleanField("rejected", prediction.rejected());
    out.writeEndObject();
  }
}

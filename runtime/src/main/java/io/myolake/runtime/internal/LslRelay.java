package io.myolake.runtime.internal;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import io.myolake.agent.internal.lsl.LslOutlet;
import io.myolake.agent.internal.lsl.LslServer;
import io.myolake.runtime.LiveReader;
import java.io.Closeable;
import java.io.IOException;
import java.time.Instant;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Consumer;

/**
 * Sends the live topic's windows on as streams of Lab Streaming Layer. Each begins with its first
 * window.
 */
public final class LslRelay implements LiveReader, Closeable {
  private static final ObjectMapper JSON = new ObjectMapper();

  private final LslServer server;
  private final Consumer<String> news;
  private final Map<String, Named> outlets = new HashMap<>();

  private record Named(List<String> labels, LslOutlet outlet) {}

  /** Serves at [HOST][:PORT]. */
  public LslRelay(String address, Consumer<String> news) throws IOException {
    server = new LslServer(address);
    this.news = news;
  }

  @Override
  public void ready() {
    news.accept("Waiting for windows, to send them as LSL streams");
  }

  @Override
  public void accept(List<String> windows) throws IOException {
    for (String text : windows) {
      JsonNode window = JSON.readTree(text);
      Instant time = Instant.parse(window.path("end_time").asText());
      String subject = window.path("subject").asText() + "/";
      String stream = subject + window.path("stream").asText();
      JsonNode corrected = window.path("corrected");
      push(stream + "/features", "Features", window.path("features"), time);
      push(
          stream + "/corrected",
          "Features",
          corrected.isEmpty() ? window.path("features") : corrected,
          time);
      for (JsonNode prediction : window.path("predictions")) {
        String name = subject + prediction.path("name").asText();
        if (prediction.path("values").isEmpty()) {
          outlet(name, "Classes", List.of("class"), true)
              .push(time, prediction.path("class").asText(""));
        } else {
          push(name, "Predictions", prediction.path("values"), time);
        }
      }
    }
  }

  /** Takes an object of numbers, or of lists of them. */
  private void push(String name, String type, JsonNode fields, Instant time) throws IOException {
    List<String> labels = new ArrayList<>();
    List<JsonNode> found = new ArrayList<>();
    for (Map.Entry<String, JsonNode> field : fields.properties()) {
      JsonNode own = field.getValue();
      for (int place = 0; place < (own.isArray() ? own.size() : 1); place++) {
        labels.add(field.getKey() + (own.isArray() ? "_" + (place + 1) : ""));
        found.add(own.isArray() ? own.get(place) : own);
      }
    }
    float[] values = new float[found.size()];
    for (int i = 0; i < values.length; i++) {
      values[i] = found.get(i).isNumber() ? found.get(i).floatValue() : Float.NaN;
    }
    if (values.length > 0) {
      outlet(name, type, labels, false).push(time, values);
    }
  }

  private LslOutlet outlet(String name, String type, List<String> labels, boolean text)
      throws IOException {
    Named known = outlets.get(name);
    if (known == null || !known.labels.equals(labels)) {
      if (known != null) {
        server.remove(known.outlet);
      }
      known =
          new Named(
              labels,
              text ? server.texts(name, type, labels.get(0)) : server.numbers(name, type, labels));
      outlets.put(name, known);
      news.accept("Sending the LSL stream \"" + name + "\"");
    }
    return known.outlet;
  }

  @Override
  public void close() throws IOException {
    server.close();
  }
}

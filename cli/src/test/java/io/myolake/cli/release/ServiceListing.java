package io.myolake.cli.release;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.json.JsonMapper;
import io.myolake.dashboard.Observer;
import io.myolake.dashboard.Status;
import io.myolake.dashboard.StatusServer;
import io.myolake.lakehouse.LakeAddress;
import io.myolake.runtime.internal.status.StatusText;
import io.myolake.runtime.internal.status.Watchlist;
import io.myolake.schemas.Topics;
import io.myolake.settings.Property;
import io.myolake.settings.Settings;
import java.io.IOException;
import java.lang.reflect.Method;
import java.net.HttpURLConnection;
import java.net.Proxy;
import java.net.URI;
import java.nio.file.Path;
import java.time.Clock;
import java.util.List;
import java.util.Locale;
import java.util.Map;

/** Lists what other programs reach while Myolake runs: routes, metrics and topics. */
final class ServiceListing {
  /** Those under /api/ and /static/ belong to the pages. Add a new route for users here. */
  private static final List<String> ROUTES =
      List.of("/", "/subject", "/recording", "/live", "/models", "/health", "/status", "/metrics");

  /** Has a value for every field, so that every metric is there. */
  private static final String STATUS =
      """
      {"version": 1, "time": "2026-01-01T00:00:00Z", "health": "ok", "service": "running",
       "job": "running", "alerts": [{"name": "lag", "level": "critical", "message": "m"}],
       "lag_messages": 1, "last_commit": "2026-01-01T00:00:00Z", "rows": {"frames": 1},
       "devices": [{"study": "a", "subject": "b", "device": "c", "placement": "d", "session": "e",
         "recording": "f", "state": "recording", "last_frame": "2026-01-01T00:00:00Z",
         "last_report": "2026-01-01T00:00:00Z"}],
       "stale": [{"study": "a", "subject": "b", "session": "e", "recording": "f", "reason": "r"}]}
      """;

  private ServiceListing() {}

  static void addTo(Listing listing, Path home) throws IOException, ReflectiveOperationException {
    addRoutes(listing, home);
    Status status = StatusText.JSON.readValue(STATUS, Status.class);
    addJson(listing, "route /status", "", new JsonMapper().readTree(status.toJson()));
    Method metrics =
        hidden(Class.forName("io.myolake.dashboard.Metrics"), "of", Status.class, List.class);
    addMetrics(
        listing,
        (String)
            metrics.invoke(
                null, status, List.of(new Watchlist.ModelTrouble("s", "p", "m", "day", false))));
    String study = "Study-1 \u00e9";
    listing.add("topic of frames", "of the study " + study + " is " + Topics.frames(study));
    listing.add("topic of agents", "of the study " + study + " is " + Topics.agents(study));
    listing.add("topic of live rows", "of the study " + study + " is " + Topics.live(study));
    listing.add("topic of frames", "is read by the group " + constant("GROUP"));
  }

  /** The compiler would copy the value into this class. */
  private static Object constant(String name) throws ReflectiveOperationException {
    return Topics.class.getField(name).get(null);
  }

  private static Method hidden(Class<?> owner, String name, Class<?>... parameters)
      throws NoSuchMethodException {
    Method method = owner.getDeclaredMethod(name, parameters);
    method.setAccessible(true);
    return method;
  }

  private static void addRoutes(Listing listing, Path home) throws IOException {
    Settings settings = Settings.NONE.with(Property.HTTP_LISTEN, "127.0.0.1:0");
    LakeAddress lake = LakeAddress.of(home.resolve("lake"));
    try (Observer observer =
            new Observer(settings, home, lake, any -> Map.of(), Clock.systemUTC());
        StatusServer server = new StatusServer(settings, observer)) {
      for (String route : ROUTES) {
        HttpURLConnection answer =
            (HttpURLConnection)
                URI.create(server.url() + route).toURL().openConnection(Proxy.NO_PROXY);
        if (answer.getResponseCode() == HttpURLConnection.HTTP_OK) {
          listing.add("route " + route, "gives " + answer.getContentType());
        }
        answer.disconnect();
      }
    }
  }

  static void addJson(Listing listing, String thing, String path, JsonNode node) {
    if (node.isValueNode()) {
      listing.add(thing, path + " " + node.getNodeType().name().toLowerCase(Locale.ROOT));
    } else if (node.isArray()) {
      node.forEach(item -> addJson(listing, thing, path + "[]", item));
    } else {
      node.properties()
          .forEach(field -> addJson(listing, thing, path + "." + field.getKey(), field.getValue()));
    }
  }

  /** Takes Prometheus's text format. */
  static void addMetrics(Listing listing, String text) {
    for (String line : text.lines().toList()) {
      String[] words = line.split("[ {]");
      if (line.startsWith("# TYPE ")) {
        listing.add("metric " + words[2], "is a " + words[3]);
      } else if (!line.startsWith("#")) {
        // Each label by itself, so that a metric can get another.
        String labels = line.replaceFirst("^\\w+\\{?(.*?)}? \\S+$", "$1");
        for (String label : labels.isEmpty() ? new String[0] : labels.split(",")) {
          listing.add("metric " + words[0], "has " + label);
        }
      }
    }
  }
}

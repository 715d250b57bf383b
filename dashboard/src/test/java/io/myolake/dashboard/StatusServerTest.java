package io.myolake.dashboard;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.myolake.lakehouse.LakeAddress;
import io.myolake.runtime.internal.status.Watchlist;
import io.myolake.settings.Property;
import io.myolake.settings.Settings;
import java.io.IOException;
import java.net.InetAddress;
import java.net.Socket;
import java.net.URI;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Clock;
import java.util.Base64;
import java.util.List;
import java.util.Map;
import java.util.function.UnaryOperator;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class StatusServerTest {
  private static final Status DOWN =
      new Status(
          1,
          "2026-05-01T12:00:00Z",
          "critical",
          "running",
          "starting",
          List.of(new Status.Alarm(Alert.JOB_FAILING.toString(), Alert.JOB_FAILING.level(), "why")),
          7L,
          null,
          Map.of("frames", 3L),
          List.of(),
          List.of());

  @TempDir Path home;

  private StatusServer server(Settings settings) throws IOException {
    return new StatusServer(
        settings,
        0,
        () -> DOWN,
        new Pages(
            new Observer(
                settings,
                home,
                LakeAddress.of(home.resolve("lake")),
                lake -> Map.of(),
                Clock.systemUTC())));
  }

  private static String ask(StatusServer server, String request, String host) throws IOException {
    try (Socket socket =
        new Socket(InetAddress.getLoopbackAddress(), URI.create(server.url()).getPort())) {
      socket
          .getOutputStream()
          .write(
              (request + " HTTP/1.1\r\nHost: " + host + "\r\nConnection: close\r\n\r\n")
                  .getBytes(UTF_8));
      return new String(socket.getInputStream().readAllBytes(), UTF_8);
    }
  }

  @Test
  void answersMonitorsOnThisComputerAlone() throws Exception {
    Settings settings = Settings.NONE.with(Property.HTTP_LISTEN, "127.0.0.1:0");
    try (StatusServer server = server(settings)) {
      assertThat(StatusServer.ask(server.url(), settings)).isEqualTo(DOWN);
      assertThat(ask(server, "GET /health", "monitor.example"))
          .startsWith("HTTP/1.1 503")
          .endsWith("critical\n");
      assertThat(ask(server, "GET /metrics", "localhost:8750"))
          .contains(
              "myolake_lag_messages 7\n",
              "myolake_rows{table=\"frames\"} 3\n",
              "myolake_job_running 0\n")
          .doesNotContain("last_commit");
      assertThat(ask(server, "GET /status", "page.example")).startsWith("HTTP/1.1 403");
      assertThat(ask(server, "POST /status", "localhost")).startsWith("HTTP/1.1 405");
      assertThat(ask(server, "GET /other", "localhost")).startsWith("HTTP/1.1 404");

      Settings taken = settings.with(Property.HTTP_LISTEN, server.url().replace("http://", ""));
      assertThatThrownBy(() -> server(taken)).hasMessageContaining("as http.listen says");
    }
  }

  @Test
  void servesThePagesUnderAPolicyAndNoOtherFile() throws Exception {
    try (StatusServer server = server(Settings.NONE)) {
      assertThat(ask(server, "GET /subject?study=a", "localhost"))
          .startsWith("HTTP/1.1 200")
          .contains("default-src 'self'", "<!doctype html>");
      assertThat(ask(server, "GET /static/pages.js", "[::1]:1"))
          .contains("text/javascript", "uPlot");
      assertThat(ask(server, "GET /api/study", "127.0.0.1"))
          .contains("There are no recordings yet");
      for (String path : List.of("/", "/api/study", "/static/pages.css")) {
        assertThat(ask(server, "GET " + path, "page.example")).startsWith("HTTP/1.1 403");
      }
      for (String path :
          List.of("/static/../sql/study.sql", "/static/%2e%2e/Assets.class", "/static/none.js")) {
        assertThat(ask(server, "GET " + path, "localhost")).startsWith("HTTP/1.1 404");
      }
      assertThat(ask(server, "POST /api/study", "localhost")).startsWith("HTTP/1.1 405");
    }
  }

  @Test
  void aStudysTokenOpensNothingOfOtherStudies() throws Exception {
    Path file =
        Files.writeString(
            home.resolve("settings.yaml"),
            "http: {token: for-all-studies-01, study-tokens: {knee: for-the-knee-study}}");
    try (StatusServer server = server(Settings.load(file, home, Map.of()))) {
      String knee = "localhost\r\nAuthorization: bearer for-the-knee-study";
      assertThat(ask(server, "GET /", knee)).startsWith("HTTP/1.1 200");
      assertThat(ask(server, "GET /status", knee))
          .contains("job-failing")
          .doesNotContain("why", "frames");
      assertThat(ask(server, "GET /metrics", knee)).startsWith("HTTP/1.1 403");
      for (String route :
          List.of(
              "study",
              "subject",
              "outcomes",
              "features",
              "models",
              "recording",
              "findings",
              "signals",
              "live")) {
        assertThat(ask(server, "GET /api/" + route + "?study=hip&only=hip", knee))
            .contains("this token is for the study");
      }
      assertThat(
              ask(server, "GET /status", "localhost\r\nAuthorization: BEARER for-all-studies-01"))
          .contains("why");
      assertThat(
              ask(server, "GET /status", "localhost\r\nAuthorization: bearer FOR-ALL-STUDIES-01"))
          .startsWith("HTTP/1.1 401");
    }

    Files.writeString(file, "http: {study-tokens: {knee: for-the-knee-study}}");
    assertThatThrownBy(() -> Settings.load(file, home, Map.of()))
        .hasMessageContaining("Missing http.token");
  }

  @Test
  void theMetricsNameWhoNeedsCalibration() {
    assertThat(
            Metrics.of(
                DOWN, List.of(new Watchlist.ModelTrouble("knee", "p1", "grips", "day9", false))))
        .contains(
            "myolake_model_needs_calibration{study=\"knee\",subject=\"p1\",model=\"grips\"} 1\n");
  }

  @Test
  void aBrowserGivesTheTokenAsAPassword() throws Exception {
    String token = "0123456789:abcdef";
    try (StatusServer server = server(Settings.NONE.with(Property.HTTP_TOKEN, token))) {
      UnaryOperator<String> basic =
          text ->
              "study.example\r\nAuthorization: Basic "
                  + Base64.getEncoder().encodeToString(text.getBytes(UTF_8));
      assertThat(ask(server, "GET /", "localhost"))
          .startsWith("HTTP/1.1 401")
          .contains("Basic realm");
      assertThat(ask(server, "GET /", basic.apply("nurse:" + token))).startsWith("HTTP/1.1 200");
      assertThat(ask(server, "GET /api/study", basic.apply("nurse:wrong")))
          .startsWith("HTTP/1.1 401");
      assertThat(ask(server, "GET /api/study", "localhost\r\nAuthorization: Basic A"))
          .startsWith("HTTP/1.1 401");
    }
  }
}

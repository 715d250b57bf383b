package io.myolake.dashboard;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.myolake.settings.Property;
import io.myolake.settings.Settings;
import java.io.IOException;
import java.net.InetAddress;
import java.net.Socket;
import java.net.URI;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.Test;

class StatusServerTest {
  private static final Status DOWN =
      new Status(
          1,
          "2026-05-01T12:00:00Z",
          "critical",
          "running",
          "starting",
          List.of(Alert.JOB_FAILING.saying("why")),
          7L,
          null,
          Map.of("frames", 3L),
          List.of(),
          List.of());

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
    try (StatusServer server = new StatusServer(settings, () -> DOWN)) {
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
      assertThatThrownBy(() -> new StatusServer(taken, () -> DOWN))
          .hasMessageContaining("as http.listen says");
    }
  }
}

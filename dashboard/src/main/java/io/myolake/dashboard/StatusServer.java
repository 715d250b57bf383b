package io.myolake.dashboard;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.Objects.requireNonNullElse;

import com.sun.net.httpserver.HttpExchange;
import com.sun.net.httpserver.HttpServer;
import io.myolake.settings.Address;
import io.myolake.settings.Property;
import io.myolake.settings.Settings;
import java.io.Closeable;
import java.io.IOException;
import java.net.HttpURLConnection;
import java.net.InetSocketAddress;
import java.net.URI;
import java.net.http.HttpClient;
import java.net.http.HttpRequest;
import java.net.http.HttpResponse;
import java.security.MessageDigest;
import java.time.Duration;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.function.Supplier;

/** Serves /health, /status and /metrics. */
public final class StatusServer implements Closeable {
  private static final int THREADS = 8;
  private static final String TEXT = "text/plain; charset=utf-8";
  private static final String JSON = "application/json";

  private final HttpServer server;
  private final ExecutorService threads = Executors.newFixedThreadPool(THREADS);
  private final Address address;
  private final String token;
  private final Supplier<Status> status;

  /** Listens where the settings say. */
  public StatusServer(Settings settings, Supplier<Status> status) throws IOException {
    this.status = status;
    token = settings.text(Property.HTTP_TOKEN);
    // Or a client that never finishes its request would keep a thread for good.
    System.getProperties().putIfAbsent("sun.net.httpserver.maxReqTime", "10");
    System.getProperties().putIfAbsent("sun.net.httpserver.maxRspTime", "120");
    Address wanted = settings.address(Property.HTTP_LISTEN);
    server = HttpServer.create();
    try {
      server.bind(new InetSocketAddress(wanted.host(), wanted.port()), 0);
    } catch (IOException e) {
      if (settings.has(Property.HTTP_LISTEN)) {
        server.stop(0);
        throw new IOException(
            "Cannot listen on " + wanted + ", as http.listen says: " + e.getMessage(), e);
      }
      server.bind(new InetSocketAddress(wanted.host(), 0), 0);
    }
    address =
        new Address(
            wanted.isEverywhere() ? "127.0.0.1" : wanted.host(), server.getAddress().getPort());
    server.createContext("/", this::answer);
    server.setExecutor(threads);
    server.start();
  }

  /** Where this computer reaches it. */
  public String url() {
    return "http://" + address;
  }

  /** Asks a server for its status. */
  public static Status ask(String url, Settings settings) throws IOException, InterruptedException {
    HttpRequest.Builder request =
        HttpRequest.newBuilder(URI.create(url + "/status")).timeout(Duration.ofSeconds(30));
    if (settings.has(Property.HTTP_TOKEN)) {
      request.header("Authorization", "Bearer " + settings.text(Property.HTTP_TOKEN));
    }
    HttpResponse<String> answer;
    try {
      answer =
          HttpClient.newBuilder()
              .proxy(HttpClient.Builder.NO_PROXY)
              .version(HttpClient.Version.HTTP_1_1)
              .build()
              .send(request.build(), HttpResponse.BodyHandlers.ofString());
    } catch (IOException e) {
      throw new IOException("Cannot ask up at " + url + ": " + Observer.cause(e), e);
    }
    if (answer.statusCode() != HttpURLConnection.HTTP_OK) {
      throw new IOException("Cannot ask up at " + url + ": " + answer.body().strip());
    }
    return Status.parse(answer.body());
  }

  private void answer(HttpExchange exchange) throws IOException {
    try (exchange) {
      String path = exchange.getRequestURI().getPath();
      if (!exchange.getRequestMethod().equals("GET")
          && !exchange.getRequestMethod().equals("HEAD")) {
        exchange.getResponseHeaders().set("Allow", "GET, HEAD");
        send(exchange, HttpURLConnection.HTTP_BAD_METHOD, TEXT, "Only GET is served\n");
      } else if (path.equals("/health")) {
        String health = status.get().health();
        send(
            exchange,
            health.equals(Alert.CRITICAL)
                ? HttpURLConnection.HTTP_UNAVAILABLE
                : HttpURLConnection.HTTP_OK,
            TEXT,
            health + "\n");
      } else if (token.isEmpty() && !isForLoopback(exchange)) {
        send(
            exchange,
            HttpURLConnection.HTTP_FORBIDDEN,
            TEXT,
            "Ask for 127.0.0.1 or localhost, or set http.token\n");
      } else if (!token.isEmpty() && !hasToken(exchange)) {
        exchange.getResponseHeaders().set("WWW-Authenticate", "Bearer");
        send(
            exchange,
            HttpURLConnection.HTTP_UNAUTHORIZED,
            TEXT,
            "Send http.token as a bearer token\n");
      } else if (path.equals("/status")) {
        send(exchange, HttpURLConnection.HTTP_OK, JSON, status.get().toJson() + "\n");
      } else if (path.equals("/metrics")) {
        send(exchange, HttpURLConnection.HTTP_OK, Metrics.TYPE, Metrics.of(status.get()));
      } else {
        send(
            exchange,
            HttpURLConnection.HTTP_NOT_FOUND,
            TEXT,
            "The routes are /health, /status and /metrics\n");
      }
    }
  }

  /**
   * A web page can point a name of its own at 127.0.0.1, and would then be allowed to read the
   * answers.
   */
  private static boolean isForLoopback(HttpExchange exchange) {
    String host = requireNonNullElse(exchange.getRequestHeaders().getFirst("Host"), "");
    return new Address(host.replaceFirst(":\\d+$", ""), 0).isLoopback();
  }

  private boolean hasToken(HttpExchange exchange) {
    String given = requireNonNullElse(exchange.getRequestHeaders().getFirst("Authorization"), "");
    return MessageDigest.isEqual(given.getBytes(UTF_8), ("Bearer " + token).getBytes(UTF_8));
  }

  private static void send(HttpExchange exchange, int code, String type, String body)
      throws IOException {
    byte[] bytes = body.getBytes(UTF_8);
    boolean head = exchange.getRequestMethod().equals("HEAD");
    exchange.getResponseHeaders().set("Content-Type", type);
    exchange.getResponseHeaders().set("X-Content-Type-Options", "nosniff");
    exchange.getResponseHeaders().set("Cache-Control", "no-store");
    exchange.sendResponseHeaders(code, head ? -1 : bytes.length);
    if (!head) {
      exchange.getResponseBody().write(bytes);
    }
  }

  @Override
  public void close() {
    server.stop(0);
    threads.shutdownNow();
  }
}

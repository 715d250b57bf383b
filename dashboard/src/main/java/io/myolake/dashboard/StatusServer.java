package io.myolake.dashboard;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.Objects.requireNonNullElse;

import com.sun.net.httpserver.HttpExchange;
import com.sun.net.httpserver.HttpServer;
import io.myolake.dashboard.internal.page.HttpAnswer;
import io.myolake.runtime.WebServer;
import io.myolake.runtime.internal.status.StatusClient;
import io.myolake.settings.Address;
import io.myolake.settings.Property;
import io.myolake.settings.Settings;
import java.io.IOException;
import java.net.HttpURLConnection;
import java.net.InetSocketAddress;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.function.Supplier;

/** Serves the dashboard, and /health, /status and /metrics. */
public final class StatusServer implements WebServer {
  static final int THREADS = 16;

  private static final String API = "/api/";
  private static final String POLICY =
      "default-src 'self'; img-src 'self' data:; base-uri 'none'; form-action 'self'; frame-ancestors 'none'";

  private final HttpServer server;
  private final ExecutorService threads = Executors.newFixedThreadPool(THREADS);
  private final Address address;
  private final Tokens tokens;
  private final Supplier<Status> status;

  private final Pages pages;

  /** Listens where the settings say. */
  public StatusServer(Settings settings, Observer observer) throws IOException {
    this(settings, settings.address(Property.HTTP_LISTEN).port(), observer);
  }

  /** The same with another port for the case that they say nothing. */
  public StatusServer(Settings settings, int usualPort, Observer observer) throws IOException {
    this(settings, usualPort, observer::status, new Pages(observer));
  }

  StatusServer(Settings settings, int usualPort, Supplier<Status> status, Pages pages)
      throws IOException {
    this.status = status;
    this.pages = pages;
    tokens = new Tokens(settings);
    // Or a client that never finishes its request would keep a thread for good.
    System.getProperties().putIfAbsent("sun.net.httpserver.maxReqTime", "10");
    System.getProperties().putIfAbsent("sun.net.httpserver.maxRspTime", "120");
    // Or each small answer would wait 40 ms for the acknowledgement of its headers.
    System.getProperties().putIfAbsent("sun.net.httpserver.nodelay", "true");
    Address wanted = settings.address(Property.HTTP_LISTEN);
    server = HttpServer.create();
    try {
      server.bind(
          new InetSocketAddress(
              wanted.host(), settings.has(Property.HTTP_LISTEN) ? wanted.port() : usualPort),
          0);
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

  @Override
  public String url() {
    return "http://" + address;
  }

  /** Begins to read what the first page needs, before anybody asks. */
  public void prepare() {
    prepare(() -> {});
  }

  /** The same, and then does something that would have slowed it. */
  @SuppressWarnings("FutureReturnValueIgnored") // Whoever opens a page is told of a failure.
  public void prepare(Runnable afterwards) {
    threads.submit(pages::digests);
    threads.execute(() -> pages.prepare(afterwards));
  }

  /** Asks a server for its status. */
  public static Status ask(String url, Settings settings) throws IOException, InterruptedException {
    return StatusClient.ask(url, settings);
  }

  private void answer(HttpExchange exchange) throws IOException {
    try (exchange) {
      send(exchange, route(exchange));
    }
  }

  private HttpAnswer route(HttpExchange exchange) throws IOException {
    String path = exchange.getRequestURI().getPath();
    if (!exchange.getRequestMethod().equals("GET") && !exchange.getRequestMethod().equals("HEAD")) {
      exchange.getResponseHeaders().set("Allow", "GET, HEAD");
      return HttpAnswer.text(HttpURLConnection.HTTP_BAD_METHOD, "Only GET is served");
    }
    if (path.equals("/health")) {
      String health = status.get().health();
      return HttpAnswer.text(
          health.equals(Alert.CRITICAL)
              ? HttpURLConnection.HTTP_UNAVAILABLE
              : HttpURLConnection.HTTP_OK,
          health);
    }
    if (!tokens.areNeeded() && !isForLoopback(exchange)) {
      return HttpAnswer.text(
          HttpURLConnection.HTTP_FORBIDDEN, "Ask for 127.0.0.1 or localhost, or set http.token");
    }
    Tokens.Access access =
        tokens.access(exchange.getRequestHeaders().getFirst("Authorization")).orElse(null);
    if (access == null) {
      exchange.getResponseHeaders().add("WWW-Authenticate", "Bearer");
      exchange
          .getResponseHeaders()
          .add("WWW-Authenticate", "Basic realm=\"Myolake\", charset=\"UTF-8\"");
      return HttpAnswer.text(
          HttpURLConnection.HTTP_UNAUTHORIZED,
          "Send http.token as a bearer token, or as the password of any user");
    }
    if (path.startsWith(API)) {
      return pages.answer(
          path.substring(API.length()), exchange.getRequestURI().getRawQuery(), access.study());
    }
    return switch (path) {
      case "/status" -> HttpAnswer.json(access.view(status.get()));
      case "/metrics" ->
          access.study() == null
              ? new HttpAnswer(
                  HttpURLConnection.HTTP_OK, Metrics.TYPE, Metrics.of(status.get(), pages.models()))
              : HttpAnswer.text(
                  HttpURLConnection.HTTP_FORBIDDEN,
                  "Send http.token: the metrics are of all studies");
      default ->
          Assets.at(path)
              .orElse(
                  HttpAnswer.text(
                      HttpURLConnection.HTTP_NOT_FOUND,
                      "The dashboard is at /, and the routes for monitors are /health, /status and /metrics"));
    };
  }

  /**
   * A web page can point a name of its own at 127.0.0.1, and would then be allowed to read the
   * answers.
   */
  private static boolean isForLoopback(HttpExchange exchange) {
    String host = requireNonNullElse(exchange.getRequestHeaders().getFirst("Host"), "");
    return new Address(host.replaceFirst(":\\d+$", ""), 0).isLoopback();
  }

  private static void send(HttpExchange exchange, HttpAnswer answer) throws IOException {
    byte[] bytes = answer.body().getBytes(UTF_8);
    boolean head = exchange.getRequestMethod().equals("HEAD");
    exchange.getResponseHeaders().set("Content-Type", answer.type());
    exchange.getResponseHeaders().set("Content-Security-Policy", POLICY);
    exchange.getResponseHeaders().set("Referrer-Policy", "no-referrer");
    exchange.getResponseHeaders().set("X-Content-Type-Options", "nosniff");
    exchange.getResponseHeaders().set("Cache-Control", "no-store");
    exchange.sendResponseHeaders(answer.code(), head ? -1 : bytes.length);
    if (!head) {
      exchange.getResponseBody().write(bytes);
    }
  }

  @Override
  public void close() throws IOException {
    server.stop(0);
    threads.shutdownNow();
    pages.close();
  }
}

package io.myolake.lakehouse;

import com.fasterxml.jackson.annotation.JsonAutoDetect;
import com.fasterxml.jackson.annotation.PropertyAccessor;
import com.fasterxml.jackson.databind.DeserializationFeature;
import com.fasterxml.jackson.databind.ObjectMapper;
import com.fasterxml.jackson.databind.PropertyNamingStrategies;
import com.sun.net.httpserver.HttpExchange;
import com.sun.net.httpserver.HttpServer;
import io.myolake.lakehouse.internal.storage.Catalogs;
import java.io.Closeable;
import java.io.IOException;
import java.io.InputStream;
import java.net.InetAddress;
import java.net.InetSocketAddress;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.concurrent.atomic.AtomicBoolean;
import org.apache.iceberg.catalog.Namespace;
import org.apache.iceberg.catalog.TableIdentifier;
import org.apache.iceberg.exceptions.CommitFailedException;
import org.apache.iceberg.exceptions.NoSuchNamespaceException;
import org.apache.iceberg.exceptions.NoSuchTableException;
import org.apache.iceberg.jdbc.JdbcCatalog;
import org.apache.iceberg.rest.CatalogHandlers;
import org.apache.iceberg.rest.RESTSerializers;
import org.apache.iceberg.rest.requests.CreateNamespaceRequest;
import org.apache.iceberg.rest.requests.CreateTableRequest;
import org.apache.iceberg.rest.requests.UpdateTableRequest;
import org.apache.iceberg.rest.responses.ConfigResponse;
import org.apache.iceberg.rest.responses.ErrorResponse;

/** Iceberg's own handlers of the REST protocol, on loopback, in front of a SQLite catalog. */
final class RestCatalog implements Closeable {
  static final String TOKEN = "the-token";

  private final ObjectMapper json =
      new ObjectMapper()
          .setVisibility(PropertyAccessor.FIELD, JsonAutoDetect.Visibility.ANY)
          .configure(DeserializationFeature.FAIL_ON_UNKNOWN_PROPERTIES, false)
          .setPropertyNamingStrategy(PropertyNamingStrategies.KEBAB_CASE);
  private final HttpServer server;
  private final JdbcCatalog catalog;

  /** Makes the next commit answer that it has failed, although it has worked. */
  final AtomicBoolean loseAnswer = new AtomicBoolean();

  RestCatalog(Path folder) throws IOException {
    RESTSerializers.registerAll(json);
    catalog =
        (JdbcCatalog) Catalogs.connect(LakeAddress.of(Files.createDirectories(folder))).catalog();
    server = HttpServer.create(new InetSocketAddress(InetAddress.getLoopbackAddress(), 0), 0);
    server.createContext("/v1/", this::answer);
    server.start();
  }

  String uri() {
    return "http://127.0.0.1:" + server.getAddress().getPort();
  }

  private void answer(HttpExchange exchange) throws IOException {
    try (exchange) {
      int code = 200;
      Object body;
      try {
        body = handle(exchange);
      } catch (NoSuchTableException
          | NoSuchNamespaceException
          | CommitFailedException
          | SecurityException e) {
        code =
            e instanceof CommitFailedException ? 409 : e instanceof SecurityException ? 401 : 404;
        body =
            ErrorResponse.builder()
                .responseCode(code)
                .withType(e.getClass().getSimpleName())
                .withMessage(e.getMessage())
                .build();
      }
      byte[] bytes = json.writeValueAsBytes(body);
      exchange.sendResponseHeaders(code, bytes.length);
      exchange.getResponseBody().write(bytes);
    }
  }

  private Object handle(HttpExchange exchange) throws IOException {
    if (!("Bearer " + TOKEN).equals(exchange.getRequestHeaders().getFirst("Authorization"))) {
      throw new SecurityException("wrong token");
    }
    List<String> path =
        List.of(exchange.getRequestURI().getPath().substring("/v1/".length()).split("/"));
    InputStream in = exchange.getRequestBody();
    if (path.get(0).equals("config")) {
      return ConfigResponse.builder().build();
    }
    if (path.size() == 1) {
      return CatalogHandlers.createNamespace(
          catalog, json.readValue(in, CreateNamespaceRequest.class));
    }
    Namespace space = Namespace.of(path.get(1));
    if (path.size() < 4) {
      return path.size() == 2
          ? CatalogHandlers.loadNamespace(catalog, space)
          : CatalogHandlers.createTable(
              catalog, space, json.readValue(in, CreateTableRequest.class));
    }
    TableIdentifier table = TableIdentifier.of(space, path.get(3));
    if (exchange.getRequestMethod().equals("GET")) {
      return CatalogHandlers.loadTable(
          catalog, table, org.apache.iceberg.rest.RESTCatalogProperties.SnapshotMode.ALL);
    }
    Object updated =
        CatalogHandlers.updateTable(catalog, table, json.readValue(in, UpdateTableRequest.class));
    if (loseAnswer.getAndSet(false)) {
      throw new CommitFailedException("as after a request that was sent twice");
    }
    return updated;
  }

  @Override
  public void close() {
    server.stop(0);
    catalog.close();
  }
}

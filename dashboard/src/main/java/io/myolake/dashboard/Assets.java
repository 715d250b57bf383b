package io.myolake.dashboard;

import io.myolake.dashboard.internal.page.HttpAnswer;
import io.myolake.dashboard.internal.page.Resources;
import java.net.HttpURLConnection;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.stream.Collectors;

/** The pages' files, which all lie in the product's own jars. */
final class Assets {
  private static final String PLOTS = "/META-INF/resources/webjars/uplot/1.6.30/dist/";
  private static final Set<String> PAGES =
      Set.of("/", "/subject", "/recording", "/live", "/models");

  /** In the order in which they load. */
  private static final List<String> SCRIPTS =
      List.of(
          "dom.js",
          "numbers.js",
          "visits.js",
          "changes.js",
          "readout.js",
          "server.js",
          "plot.js",
          "attention.js",
          "outcomes.js",
          "study.js",
          "pipeline.js",
          "subject.js",
          "findings.js",
          "recording.js",
          "live.js",
          "models.js",
          "main.js");

  private Assets() {}

  /** Empty unless the path is that of a page or of one of its files. */
  static Optional<HttpAnswer> at(String path) {
    return Optional.ofNullable(
        switch (PAGES.contains(path) ? "/" : path) {
          case "/" -> found("text/html", Resources.read("web/index.html"));
          case "/static/pages.css" ->
              found(
                  "text/css",
                  Resources.read(PLOTS + "uPlot.min.css") + Resources.read("web/style.css"));
          case "/static/pages.js" ->
              found(
                  "text/javascript",
                  Resources.read(PLOTS + "uPlot.iife.min.js") + scripts(SCRIPTS));
          default -> null;
        });
  }

  private static HttpAnswer found(String type, String text) {
    return new HttpAnswer(HttpURLConnection.HTTP_OK, type + "; charset=utf-8", text);
  }

  /** Some of the pages' scripts as one. */
  static String scripts(List<String> names) {
    return names.stream()
        .map(name -> Resources.read("web/" + name))
        .collect(Collectors.joining("\n"));
  }
}

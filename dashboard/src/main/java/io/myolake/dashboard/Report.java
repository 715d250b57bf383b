package io.myolake.dashboard;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.Objects.requireNonNullElse;

import io.myolake.dashboard.internal.page.HttpAnswer;
import io.myolake.dashboard.internal.page.PageRequest;
import io.myolake.dashboard.internal.page.RefusedRequestException;
import io.myolake.dashboard.internal.page.Resources;
import io.myolake.runtime.internal.status.StatusText;
import java.io.IOException;
import java.security.MessageDigest;
import java.security.NoSuchAlgorithmException;
import java.sql.SQLException;
import java.time.LocalDate;
import java.util.Base64;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/**
 * A study's summary as one HTML file that needs nothing else: the Study and Models pages, with
 * their data.
 */
public final class Report {
  private Report() {}

  /**
   * Reads the tables that an observer looks at.
   *
   * @param study null for the one with the latest recording
   * @throws IOException also if there is no such study
   */
  public static String of(Observer observer, @Nullable String study, String software)
      throws IOException, SQLException {
    return of(observer, study, null, null, software);
  }

  /**
   * The same for a period of the subjects' local days.
   *
   * @param from null for the first day with data
   * @param to null for today, or for the last day of a study that has long had no data
   */
  public static String of(
      Observer observer,
      @Nullable String study,
      @Nullable LocalDate from,
      @Nullable LocalDate to,
      String software)
      throws IOException, SQLException {
    PageRequest ask =
        new PageRequest(
            Map.of(
                "study",
                requireNonNullElse(study, ""),
                "since",
                Objects.toString(from, ""),
                "until",
                Objects.toString(to, ""),
                "days",
                "all"));
    Map<String, Object> data =
        new HashMap<>(Map.of("made", StatusText.time(observer.now()), "software", software));
    try (Pages pages = new Pages(observer)) {
      for (String name : List.of("study", "models")) {
        data.put(name, pages.whole(name, ask));
      }
    } catch (RefusedRequestException e) {
      throw new IOException(e.reason, e);
    }
    String style = Resources.read("web/style.css");
    String script =
        Assets.scripts(
            List.of(
                "dom.js",
                "numbers.js",
                "attention.js",
                "outcomes.js",
                "visits.js",
                "changes.js",
                "study.js",
                "models.js",
                "report.js"));
    // No text of the data may end its element.
    String json = HttpAnswer.json(data).body().replace("<", "\\u003c");
    return Resources.read("web/report.html")
        .formatted(hash(style), hash(script), style, json, script);
  }

  private static String hash(String text) {
    try {
      return Base64.getEncoder()
          .encodeToString(
              MessageDigest.getInstance("SHA-256")
                  .digest(text.replace("\r\n", "\n").getBytes(UTF_8)));
    } catch (NoSuchAlgorithmException e) {
      throw new IllegalStateException("Every Java has SHA-256", e);
    }
  }
}

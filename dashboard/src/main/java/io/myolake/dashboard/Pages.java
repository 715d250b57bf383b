package io.myolake.dashboard;

import io.myolake.dashboard.internal.page.HttpAnswer;
import io.myolake.dashboard.internal.page.LivePage;
import io.myolake.dashboard.internal.page.ModelsPage;
import io.myolake.dashboard.internal.page.OutcomePage;
import io.myolake.dashboard.internal.page.PageRequest;
import io.myolake.dashboard.internal.page.RecordingPage;
import io.myolake.dashboard.internal.page.RefusedRequestException;
import io.myolake.dashboard.internal.page.StudyPage;
import io.myolake.dashboard.internal.page.SubjectPage;
import io.myolake.dashboard.internal.page.SummaryReader;
import io.myolake.dashboard.internal.plot.SignalPlot;
import io.myolake.lakehouse.Lake;
import io.myolake.lakehouse.sql.Digests;
import io.myolake.runtime.internal.status.LazyLake;
import io.myolake.runtime.internal.status.StatusText;
import io.myolake.runtime.internal.status.Watchlist;
import java.io.Closeable;
import java.io.IOException;
import java.net.HttpURLConnection;
import java.sql.SQLException;
import java.time.Duration;
import java.util.List;
import java.util.Map;
import java.util.concurrent.Semaphore;
import org.jspecify.annotations.Nullable;

/** Gives the pages their data. It opens the lake when it is first asked, and only reads it. */
final class Pages implements Closeable {
  /** How long a request reads new files before it answers with what it has. */
  private static final Duration PATIENCE = Duration.ofSeconds(3);

  private static final int HTTP_TOO_MANY = 429;

  private final Observer observer;
  private final LivePage live = new LivePage();

  /** So that slow pages leave threads for monitors. */
  private final Semaphore turns = new Semaphore(StatusServer.THREADS / 2);

  private final LazyLake summed;
  private final LazyLake recordings;
  private final LazyLake findings;
  private final Watchlist watchlist = new Watchlist();
  private @Nullable Digests digests;

  private interface Look<T, R> {
    R at(T source) throws IOException, SQLException;
  }

  Pages(Observer observer) {
    this.observer = observer;
    summed = new LazyLake(observer.address());
    recordings = new LazyLake(observer.address());
    findings = new LazyLake(observer.address());
  }

  /**
   * Takes a path without its /api/.
   *
   * @param study the only one that the asker may see, or null for all
   */
  HttpAnswer answer(String name, @Nullable String query, @Nullable String study)
      throws IOException {
    if (!turns.tryAcquire()) {
      return HttpAnswer.text(HTTP_TOO_MANY, "The dashboard is busy: ask again in a moment");
    }
    try {
      PageRequest ask = PageRequest.of(query);
      return HttpAnswer.json(data(name, study == null ? ask : ask.limitedTo(study), PATIENCE));
    } catch (RefusedRequestException e) {
      // A browser would log any other code as an error, and an empty home is none.
      return HttpAnswer.json(Map.of("refused", String.valueOf(e.getMessage())));
    } catch (IOException | SQLException | RuntimeException e) {
      System.getLogger(Pages.class.getName())
          .log(System.Logger.Level.WARNING, "Cannot answer " + name, e);
      return HttpAnswer.text(
          HttpURLConnection.HTTP_INTERNAL_ERROR,
          "Cannot read this: "
              + StatusText.cause(e)
              + ". Load the page again, and ask myolake status what is wrong");
    } finally {
      turns.release();
    }
  }

  /**
   * Reads all that the Study page needs, unless it is interrupted. Something is done after the
   * first step.
   */
  void prepare(Runnable afterwards) {
    int pending = step();
    afterwards.run();
    // In steps, so that requests get their turn.
    while (pending > 0 && !Thread.currentThread().isInterrupted()) {
      pending = step();
    }
  }

  private int step() {
    try {
      return summed(PATIENCE, StudyPage::read);
    } catch (IOException | SQLException | RuntimeException e) {
      // Whoever opens the page is told.
      return 0;
    }
  }

  /** Answers only when no file is left to read. */
  Map<String, ?> whole(String name, PageRequest ask) throws IOException, SQLException {
    return data(name, ask, Duration.ofDays(365));
  }

  private Map<String, ?> data(String name, PageRequest ask, Duration patience)
      throws IOException, SQLException {
    return switch (name) {
      case "study" ->
          withModels(summed(patience, reading -> StudyPage.of(reading, ask, observer.now())));
      case "subject" ->
          withModels(summed(patience, reading -> SubjectPage.of(reading, ask, observer.now())));
      case "outcomes" -> summed(patience, reading -> OutcomePage.of(reading, ask));
      case "features" -> summed(patience, reading -> SubjectPage.features(reading, ask));
      case "models" -> summed(patience, reading -> ModelsPage.of(reading, ask));
      case "recording" -> read(recordings, lake -> RecordingPage.of(lake, ask));
      case "findings" -> read(findings, lake -> RecordingPage.findings(lake, ask));
      case "signals" -> read(recordings, lake -> SignalPlot.of(lake, ask));
      case "live" -> live.of(observer.kafka(), observer.status(), ask, observer.now());
      default -> throw RefusedRequestException.unknown("this page");
    };
  }

  /** Adds the models that are in trouble in a page's study. */
  private Map<String, Object> withModels(Map<String, Object> page)
      throws IOException, SQLException {
    return read(
        summed,
        lake -> {
          watchlist.refresh(lake);
          page.put(
              "troubles",
              watchlist.models().stream()
                  .filter(each -> each.study().equals(page.get("study")))
                  .toList());
          return page;
        });
  }

  /** As the observer saw them last. */
  List<Watchlist.ModelTrouble> models() {
    return observer.models();
  }

  private <R> R summed(Duration patience, Look<SummaryReader, R> look)
      throws IOException, SQLException {
    return read(summed, lake -> look.at(new SummaryReader(lake, digests(), patience)));
  }

  /** Starts DuckDB if need be, which takes about as long as opening the lake. */
  synchronized Digests digests() throws SQLException {
    if (digests == null) {
      digests = new Digests();
    }
    return digests;
  }

  /** Each lake serves one request at a time. */
  private static <R> R read(LazyLake lake, Look<Lake, R> look) throws IOException, SQLException {
    synchronized (lake) {
      try {
        Lake tables = lake.get();
        if (tables == null) {
          throw RefusedRequestException.noData();
        }
        return look.at(tables);
      } catch (RefusedRequestException e) {
        throw e;
      } catch (IOException | RuntimeException e) {
        lake.close();
        throw e;
      }
    }
  }

  @Override
  public void close() throws IOException {
    live.close();
    for (LazyLake lake : List.of(recordings, findings)) {
      synchronized (lake) {
        lake.close();
      }
    }
    synchronized (summed) {
      summed.close();
      closeDigests();
    }
  }

  private synchronized void closeDigests() throws IOException {
    try {
      if (digests != null) {
        digests.close();
      }
    } catch (SQLException e) {
      throw new IOException(e);
    }
  }
}

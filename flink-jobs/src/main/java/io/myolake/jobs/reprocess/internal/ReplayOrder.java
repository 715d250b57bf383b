package io.myolake.jobs.reprocess.internal;

import io.myolake.jobs.recording.Series;
import io.myolake.lakehouse.StoredRecording;
import java.util.ArrayList;
import java.util.Collection;
import java.util.Comparator;
import java.util.Iterator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;

/**
 * The order in which a subject's recordings would best have arrived, and in which they are
 * reprocessed.
 */
public final class ReplayOrder {
  private ReplayOrder() {}

  /**
   * Each series in the order of its starts, with the session that was last named as the reference
   * first, and no other named. A recording whose start is a stand-in keeps the place in which it
   * arrived. One that is excluded is in no series.
   *
   * @param reference a session that is named now, in each series that has it
   */
  public static Map<Series, List<StoredRecording>> of(
      Collection<StoredRecording> recordings, @Nullable String reference) {
    Map<Series, List<StoredRecording>> series =
        recordings.stream()
            .filter(stored -> !stored.isExcluded())
            .sorted(Comparator.comparingLong(StoredRecording::arrival))
            .collect(
                Collectors.groupingBy(
                    stored -> Series.of(stored.recording()),
                    LinkedHashMap::new,
                    Collectors.toList()));
    series.replaceAll(
        (key, arrived) ->
            sort(
                arrived,
                arrived.stream().anyMatch(stored -> stored.id().session().equals(reference))
                    ? reference
                    : null));
    return series;
  }

  private static List<StoredRecording> sort(
      List<StoredRecording> arrived, @Nullable String reference) {
    String named =
        reference != null
            ? reference
            : arrived.stream()
                .filter(stored -> stored.recording().reference())
                .map(stored -> stored.id().session())
                .reduce((first, last) -> last)
                .orElse(null);
    Iterator<StoredRecording> dated =
        arrived.stream()
            .filter(stored -> stored.recording().startKnown())
            .sorted(Comparator.comparing(stored -> stored.recording().start()))
            .iterator();
    List<StoredRecording> sorted = new ArrayList<>();
    for (StoredRecording place : arrived) {
      StoredRecording next = place.recording().startKnown() ? dated.next() : place;
      boolean names =
          next.id().session().equals(named) && (reference != null || next.recording().reference());
      sorted.add(
          new StoredRecording(
              next.recording().withReference(names),
              next.recipe(),
              next.arrival(),
              next.basis(),
              next.totals(),
              next.ended()));
    }
    sorted.sort(
        Comparator.comparingInt(
            stored ->
                stored.recording().reference() ? 0 : stored.id().session().equals(named) ? 1 : 2));
    return sorted;
  }
}

package io.myolake.runtime.internal.correction;

import io.myolake.lakehouse.dataset.Example;
import io.myolake.schemas.Block;
import io.myolake.schemas.Mark;
import io.myolake.schemas.RecordingId;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.NavigableMap;
import java.util.Set;
import java.util.TreeMap;
import java.util.function.Predicate;

/** Takes the withheld labels out of a subject's blocks, so that correction cannot see them. */
final class GivenLabels {
  private final Set<String> guarded = new HashSet<>();

  /** By session and recording, the first sample and the end of each span that keeps its labels. */
  private final Map<List<String>, NavigableMap<Long, Long>> spans = new HashMap<>();

  /**
   * What lies between two given windows keeps its labels too, since a dataset may have only some
   * windows.
   *
   * @param examples of one subject, each recording's in order
   */
  GivenLabels(List<Example> examples, Predicate<Example> tested, Predicate<Example> given) {
    Map<List<String>, Long> open = new HashMap<>();
    for (Example example : examples) {
      List<String> recording = List.of(example.session(), example.recording());
      if (given.test(example)) {
        spans
            .computeIfAbsent(recording, key -> new TreeMap<>())
            .put(
                open.computeIfAbsent(recording, key -> example.firstSample()),
                example.firstSample() + example.samples());
      } else {
        open.remove(recording);
      }
      if (tested.test(example)) {
        guarded.add(example.session());
      }
    }
  }

  /** The block must be of the examples' stream. */
  Block filter(RecordingId id, Block block) {
    if (!guarded.contains(id.session()) || block.marks().isEmpty()) {
      return block;
    }
    NavigableMap<Long, Long> own =
        spans.getOrDefault(List.of(id.session(), id.name()), new TreeMap<>());
    List<Mark> kept = new ArrayList<>();
    for (Mark mark : block.marks()) {
      if (!mark.kind().equals(Mark.LABEL)) {
        kept.add(mark);
        continue;
      }
      long from = mark.firstSample();
      long end = from + mark.samples();
      Long before = own.floorKey(from);
      for (Map.Entry<Long, Long> span :
          own.subMap(before == null ? from : before, end).entrySet()) {
        long first = Math.max(from, span.getKey());
        long last = Math.min(end, span.getValue());
        if (first < last) {
          kept.add(new Mark(Mark.LABEL, mark.value(), first, (int) (last - first)));
          from = last;
        }
      }
    }
    return block.withMarks(kept);
  }
}

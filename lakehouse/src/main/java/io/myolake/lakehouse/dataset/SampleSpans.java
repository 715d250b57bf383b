package io.myolake.lakehouse.dataset;

import java.util.Map;
import java.util.NavigableMap;
import java.util.TreeMap;

/** Some stretches of a recording's samples, each from its first up to its end. */
final class SampleSpans {
  private final NavigableMap<Long, Long> ends = new TreeMap<>();

  /** They come in the order of their first samples. */
  void add(long first, long end) {
    Map.Entry<Long, Long> last = ends.lastEntry();
    ends.merge(last != null && last.getValue() >= first ? last.getKey() : first, end, Math::max);
  }

  boolean reachesInto(long first, long end) {
    Map.Entry<Long, Long> before = ends.lowerEntry(end);
    return before != null && before.getValue() > first;
  }
}

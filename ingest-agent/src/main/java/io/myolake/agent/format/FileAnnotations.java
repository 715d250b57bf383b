package io.myolake.agent.format;

import io.myolake.agent.source.Parts;
import io.myolake.agent.source.Source;
import io.myolake.agent.source.Span;
import io.myolake.schemas.Block;
import io.myolake.schemas.Mark;
import io.myolake.schemas.Micros;
import java.io.IOException;
import java.math.BigDecimal;
import java.math.MathContext;
import java.time.Instant;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Collection;
import java.util.Collections;
import java.util.Comparator;
import java.util.Deque;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;

/** The labels and events of a file as spans of time, and how they are laid on its blocks. */
final class FileAnnotations {
  private static final Instant FOREVER = Instant.parse("9999-12-31T23:59:59Z");
  private static final Instant EVER = Instant.parse("0001-01-01T00:00:00Z");
  private static final int MOST_CHANGES = 1_000_000;
  private static final int BLOCK_CHARACTERS = 1 << 19;

  /** For each kind of mark, in order and without overlaps. */
  private final Map<String, List<Span>> spans = new LinkedHashMap<>();

  private final Deque<Span> events = new ArrayDeque<>();
  private final List<Span> open = new ArrayList<>();

  /**
   * Each note is an event. One that lasts is also a label, and so is a marker if the user says so.
   */
  FileAnnotations(Contents contents, Instant start, Opening file) {
    for (Contents.Note note :
        contents.notes.stream()
            .sorted(
                Comparator.comparingDouble(Contents.Note::onset)
                    .thenComparingDouble(note -> -note.duration()))
            .toList()) {
      events.add(
          new Span(
              Mark.EVENT,
              note.text(),
              after(start, note.onset()),
              after(start, note.onset() + note.duration())));
    }
    contents.states.forEach(
        (kind, notes) ->
            spans.put(
                kind,
                notes.stream()
                    .map(
                        note ->
                            new Span(
                                kind,
                                note.text(),
                                after(start, note.onset()),
                                after(start, note.onset() + note.duration())))
                    .sorted(Comparator.comparing(Span::start))
                    .toList()));
    List<Span> labels =
        contents.notesAreLabels
            ? labels(file.markersAreLabels())
            : spans.getOrDefault(Mark.LABEL, List.of());
    String label = file.options().label();
    if (label != null && !labels.isEmpty()) {
      file.warn(
          "the label given for the whole file is used, and its own annotations are only events");
    }
    spans.put(
        Mark.LABEL, label == null ? labels : List.of(new Span(Mark.LABEL, label, EVER, FOREVER)));
    String position = file.options().position();
    if (position != null) {
      spans.put(Mark.POSITION, List.of(new Span(Mark.POSITION, position, EVER, FOREVER)));
    }
  }

  private static Instant after(Instant start, double seconds) {
    return Micros.after(start, seconds);
  }

  /** Where labels overlap, the one that began last holds, and then the one round it goes on. */
  private List<Span> labels(boolean markers) {
    List<Span> labels = new ArrayList<>();
    Deque<Span> nested = new ArrayDeque<>();
    Instant reached = EVER;
    for (Span event :
        Stream.concat(
                events.stream().filter(each -> markers || each.end().isAfter(each.start())),
                Stream.of(new Span("", "", FOREVER, FOREVER)))
            .toList()) {
      while (!nested.isEmpty() && reached.isBefore(event.start())) {
        Span top = nested.peek();
        Instant end = top.end().isBefore(event.start()) ? top.end() : event.start();
        if (end.isAfter(reached)) {
          labels.add(new Span(Mark.LABEL, top.value(), reached, end));
          reached = end;
        }
        if (!top.end().isAfter(reached)) {
          nested.pop();
        }
      }
      reached = event.start();
      nested.push(
          event.end().isAfter(reached) ? event : new Span("", event.value(), reached, FOREVER));
    }
    return labels;
  }

  /** Takes the values of a stream of one channel for the marks of a kind. */
  void read(String kind, Source channel) throws IOException {
    List<Span> runs = new ArrayList<>();
    for (Source.Slice slice = channel.next(); slice != null; slice = channel.next()) {
      Block block = slice.blocks().get(0);
      double[] values = block.values()[0];
      int from = 0;
      for (int i = 1; i <= values.length; i++) {
        if (i == values.length || values[i] != values[from]) {
          if (!Double.isNaN(values[from])) {
            runs.add(
                new Span(
                    kind,
                    BigDecimal.valueOf(values[from])
                        .round(MathContext.DECIMAL32)
                        .stripTrailingZeros()
                        .toPlainString(),
                    block.clock().timeOf(block.firstSample() + from),
                    block.clock().timeOf(block.firstSample() + i)));
          }
          from = i;
        }
      }
      if (runs.size() > MOST_CHANGES) {
        throw new IllegalArgumentException(
            "its " + kind + " changes more often than the limit of " + MOST_CHANGES + " times");
      }
    }
    spans.put(kind, runs);
  }

  /** The block with its labels and the like. */
  Block label(Block block) {
    Instant from = block.clock().timeOf(block.firstSample());
    Instant to = block.clock().timeOf(block.endSample());
    Block marked = block;
    for (List<Span> kind : spans.values()) {
      marked =
          Span.mark(
              marked, kind.subList(Math.max(0, firstFrom(kind, from) - 1), firstFrom(kind, to)));
    }
    if (marked.marks().stream().mapToLong(mark -> mark.value().length() + 16).sum()
        > BLOCK_CHARACTERS) {
      throw new IllegalArgumentException(
          "its annotations from sample " + block.firstSample() + " on are too dense for a frame");
    }
    return marked;
  }

  private static int firstFrom(List<Span> spans, Instant time) {
    int found =
        Collections.binarySearch(
            spans, new Span("", "", time, time), Comparator.comparing(Span::start));
    return found < 0 ? -found - 1 : found;
  }

  /**
   * The next block of the main stream with its events. One in a gap goes to the sample after it.
   */
  Block addEvents(Block block) {
    List<Mark> marks = new ArrayList<>(block.marks());
    while (!events.isEmpty()
        && Parts.firstFrom(block, events.getFirst().start()) < block.endSample()) {
      open.add(events.removeFirst());
    }
    Instant end = block.clock().timeOf(block.endSample() - 1);
    for (Span event : open) {
      long from = Parts.firstFrom(block, event.start());
      marks.add(
          new Mark(
              Mark.EVENT,
              event.value(),
              from,
              (int) Math.max(1, Parts.firstFrom(block, event.end()) - from)));
    }
    open.removeIf(
        event ->
            Parts.firstFrom(block, event.end()) < block.endSample()
                || !event.end().isAfter(end.plusNanos((long) (1.5e9 / block.clock().rate()))));
    return block.withMarks(marks);
  }

  /** The events that no block has reached. */
  Collection<Span> left() {
    return events;
  }
}

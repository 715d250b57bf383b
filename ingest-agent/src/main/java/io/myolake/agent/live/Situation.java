package io.myolake.agent.live;

import io.myolake.agent.source.Parts;
import io.myolake.agent.source.Span;
import io.myolake.schemas.Block;
import io.myolake.schemas.Limits;
import io.myolake.schemas.Mark;
import io.myolake.schemas.Recording;
import io.myolake.schemas.RecordingId;
import java.time.Duration;
import java.time.Instant;
import java.time.ZoneOffset;
import java.time.format.DateTimeFormatter;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Deque;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.TreeMap;
import java.util.UUID;
import org.jspecify.annotations.Nullable;

/** Who is being recorded, and what they are doing. Any thread may change it. */
public final class Situation {
  /** The attribute of a recording that was played from a file. */
  public static final String REPLAY = "replay";

  private static final Instant OPEN = Instant.parse("9999-12-31T23:59:59Z");
  private static final DateTimeFormatter MINUTE =
      DateTimeFormatter.ofPattern("uuuuMMdd'T'HHmm'Z'", Locale.ROOT).withZone(ZoneOffset.UTC);
  private static final DateTimeFormatter SECOND =
      DateTimeFormatter.ofPattern("uuuuMMdd'T'HHmmss'Z'", Locale.ROOT).withZone(ZoneOffset.UTC);

  /** Samples may wait in a queue, and must then still find their labels. */
  private static final Duration MEMORY = Duration.ofMinutes(5);

  private static final int MOST_EVENTS = 1000;

  private final Recording template;
  private final HostClock clock;
  private final Map<String, Deque<Span>> spans = new TreeMap<>();
  private final Deque<Span> events = new ArrayDeque<>();
  private @Nullable String session;
  private boolean sessionGiven;
  private boolean reference;

  /**
   * Takes all but the start, the name and the session from a template.
   *
   * @param session null if each wearing is to be named for its start
   */
  public Situation(Recording template, @Nullable String session, HostClock clock) {
    this.template = template;
    this.session = session;
    this.clock = clock;
    sessionGiven = session != null;
    reference = template.reference();
  }

  /** From now on, samples get this label or position; none if it is null. */
  public synchronized void set(String kind, @Nullable String value) {
    set(kind, value, clock.wall());
  }

  private void set(String kind, @Nullable String value, Instant now) {
    Span next = value == null ? null : checked(new Span(kind, value, now, OPEN));
    Deque<Span> own = spans.computeIfAbsent(kind, key -> new ArrayDeque<>());
    if (current(kind) != null) {
      Span last = own.removeLast();
      own.add(new Span(kind, last.value(), last.start(), now));
    }
    own.removeIf(span -> span.end().isBefore(now.minus(MEMORY)) || span.start().isAfter(now));
    if (next != null) {
      own.add(next);
    }
  }

  private static Span checked(Span span) {
    if (span.value().isEmpty() || span.value().length() > Limits.TEXT) {
      throw new IllegalArgumentException(
          "Invalid " + span.kind() + ": must have 1 to " + Limits.TEXT + " characters");
    }
    return span;
  }

  /** The label or position that holds now, or null. */
  public synchronized @Nullable String current(String kind) {
    Span last = spans.getOrDefault(kind, new ArrayDeque<>()).peekLast();
    return last != null && last.end().equals(OPEN) ? last.value() : null;
  }

  /** Marks this moment. */
  public synchronized void event(String text) {
    event(text, clock.wall());
  }

  /** Adds an event, or begins a label, at a moment that has just passed. */
  synchronized void markAt(String kind, String text, Instant time) {
    if (kind.equals(Mark.EVENT)) {
      event(text, time);
    } else {
      Span last = spans.getOrDefault(kind, new ArrayDeque<>()).peekLast();
      set(kind, text, last != null && last.start().isAfter(time) ? last.start() : time);
    }
  }

  private void event(String text, Instant time) {
    if (events.size() == MOST_EVENTS) {
      throw new IllegalArgumentException(
          "Cannot add an event: " + MOST_EVENTS + " still wait for samples");
    }
    events.add(checked(new Span(Mark.EVENT, text, time, OPEN)));
  }

  /** Ends the recording. The next one belongs to this session. */
  public synchronized void session(String name) {
    if (template.attributes().containsKey(REPLAY)) {
      throw new IllegalArgumentException(
          "Cannot change the session of a replay: a file is one recording");
    }
    RecordingId id = template.id();
    session = new RecordingId(id.study(), id.subject(), name, id.name()).session();
    sessionGiven = true;
    reference = false;
  }

  /** Whether a recording belongs to the present session. */
  synchronized boolean isIn(Recording recording) {
    return recording.id().session().equals(session);
  }

  /** The sensors have been off for long. */
  synchronized void tookOff() {
    session = sessionGiven ? session : null;
    reference &= sessionGiven;
  }

  /** The random part of its name keeps it apart from others where the computer's date is wrong. */
  synchronized Recording begin(Instant start, @Nullable String device) {
    session = session == null ? MINUTE.format(start) : session;
    spans.forEach(
        (kind, own) -> {
          // The date has been set back, and what holds now must not wait for its old start.
          if (!own.isEmpty() && own.getLast().start().isAfter(clock.wall())) {
            String value = current(kind);
            own.clear();
            Optional.ofNullable(value)
                .ifPresent(text -> own.add(new Span(kind, text, start, OPEN)));
          }
        });
    RecordingId id = template.id();
    String name = SECOND.format(start) + "-" + UUID.randomUUID().toString().substring(0, 6);
    return new Recording(
        new RecordingId(id.study(), id.subject(), session, name),
        start,
        true,
        device,
        template.placement(),
        reference,
        null,
        template.attributes());
  }

  /** The block with its labels and positions, and with the events that are due by its end. */
  synchronized Block mark(Block block) {
    Block marked = block;
    for (Deque<Span> kind : spans.values()) {

      marked = Span.mark(marked, kind);
    }
    List<Mark> marks = new ArrayList<>(marked.marks());
    while (!events.isEmpty()
        && Parts.firstFrom(block, events.getFirst().start()) < block.endSample()) {
      Span event = events.removeFirst();
      marks.add(new Mark(Mark.EVENT, event.value(), Parts.firstFrom(block, event.start()), 1));
    }
    return marked.withMarks(marks);
  }

  /** The same for a block whose time is not the present: what holds now replaces its own marks. */
  synchronized Block markWhole(Block block) {
    List<Mark> marks = new ArrayList<>(block.marks());
    for (String kind : spans.keySet()) {
      String value = current(kind);
      if (value != null) {
        marks.removeIf(mark -> mark.kind().equals(kind));
        marks.add(new Mark(kind, value, block.firstSample(), block.samples().count()));
      }
    }
    events.forEach(event -> marks.add(new Mark(Mark.EVENT, event.value(), block.firstSample(), 1)));
    events.clear();
    return block.withMarks(marks);
  }
}

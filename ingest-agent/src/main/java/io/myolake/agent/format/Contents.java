package io.myolake.agent.format;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.myolake.agent.text.Times;
import io.myolake.schemas.Layout;
import io.myolake.schemas.Limits;
import io.myolake.schemas.Mark;
import io.myolake.schemas.Reject;
import java.io.Closeable;
import java.io.IOException;
import java.time.Instant;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.UnaryOperator;
import org.jspecify.annotations.Nullable;

/** What a format has found in a file. Closing it closes what its cursors read from. */
public final class Contents implements Closeable {
  private static final int MOST_NOTES = 200_000;
  private static final int MOST_CHANNELS = 4 * Limits.CHANNELS;

  final List<Channel> channels = new ArrayList<>();
  final List<Note> notes = new ArrayList<>();
  final List<Reject> rejects = new ArrayList<>();

  /** From a kind of mark to the channel whose values are such marks. */
  final Map<String, Channel> marking = new LinkedHashMap<>();

  final Cursor.Opener opener;
  private final Closeable resource;
  Times.@Nullable Stamp start;
  @Nullable String device;
  Layout layout = Layout.NONE;

  /** False where labels are stated apart from the annotations. */
  boolean notesAreLabels = true;

  /** For each kind of mark, what holds when; in order and without overlaps. */
  final Map<String, List<Note>> states = new LinkedHashMap<>();

  /** An annotation. Times are seconds from the recording's start; a marker has no duration. */
  record Note(double onset, double duration, String text) {}

  /** For cursors that share something which must be closed. */
  public Contents(Cursor.Opener opener, Closeable resource) {
    this.opener = opener;
    this.resource = resource;
  }

  /** For cursors that each open the file. */
  public Contents(Cursor.Opener opener) {
    this(opener, () -> {});
  }

  /** Adds a channel, in the order of the file. */
  public void add(Channel channel) {
    if (channels.size() == MOST_CHANNELS) {
      throw new IllegalArgumentException(
          "it has more than the limit of " + MOST_CHANNELS + " channels");
    }
    channels.add(channel);
  }

  /** Changes each channel that has been added. */
  public void revise(UnaryOperator<Channel> change) {
    channels.replaceAll(change);
  }

  /** Takes a channel's values for marks of a kind, such as {@link Mark#LABEL}. */
  public void marks(String kind, Channel channel) {
    marking.put(kind, channel);
  }

  /** Adds an annotation, in seconds from the recording's start. One without text says nothing. */
  public void note(double onset, double duration, String text) {
    if (notes.size() == MOST_NOTES) {
      throw new IllegalArgumentException(
          "it has more than the limit of " + MOST_NOTES + " annotations");
    }
    String words = text.strip();
    if (words.length() > Limits.TEXT || !(Math.abs(onset) < 1e9) || duration > 1e9) {
      reject(
          new Reject(
              "annotation " + (notes.size() + 1),
              "its time is impossible, or its text is longer than the limit of "
                  + Limits.TEXT
                  + " characters",
              UTF_8.encode(words)));
    } else if (!words.isEmpty()) {
      notes.add(new Note(onset, duration > 0 ? duration : 0, words));
    }
  }

  /** Adds a label, position or the like, which follows those of its kind so far. */
  public void state(String kind, double onset, double duration, String text) {
    if (!(onset >= 0 && duration > 0 && onset + duration < 1e9)) {
      throw new IllegalArgumentException(
          "its " + kind + " \"" + text + "\" has an impossible time");
    }
    notesAreLabels &= !kind.equals(Mark.LABEL);
    states.computeIfAbsent(kind, key -> new ArrayList<>()).add(new Note(onset, duration, text));
  }

  /** Keeps a part of the file that cannot be read. All must fit into one frame. */
  public void reject(Reject reject) {
    rejects.add(reject);
    if (rejects.size() > 1000
        || rejects.stream().mapToLong(each -> each.bytes().remaining()).sum()
            > Limits.FRAME_BYTES / 4) {
      throw new IllegalArgumentException(
          "too much of it is damaged, beginning with "
              + rejects.get(0).place()
              + ": "
              + rejects.get(0).reason());
    }
  }

  /** Sets the start, if the file states one. */
  public void startsAt(@Nullable Instant time) {
    start = time == null ? null : new Times.Stamp(time, true);
  }

  /** The same for a time as it is written. One without a zone is read in the recording's. */
  public void startsAsWritten(Times.@Nullable Stamp time) {
    start = time;
  }

  /** Names the kind of device, and says how its main channels lie. */
  public void madeBy(String kind, Layout channelLayout) {
    device = kind;
    layout = channelLayout;
  }

  @Override
  public void close() throws IOException {
    resource.close();
  }
}

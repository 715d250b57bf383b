package io.myolake.agent.format;

import io.myolake.agent.source.InputException;
import io.myolake.agent.source.Merged;
import io.myolake.agent.source.Source;
import io.myolake.agent.source.Span;
import io.myolake.schemas.Block;
import io.myolake.schemas.Layout;
import io.myolake.schemas.Mark;
import io.myolake.schemas.Modality;
import io.myolake.schemas.Recording;
import io.myolake.schemas.Reject;
import io.myolake.schemas.StreamInfo;
import java.io.IOException;
import java.util.ArrayList;
import java.util.Collection;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;

/** A file of a known format as a recording. Each stream has a cursor of its own. */
public final class FormatSource implements Source {
  private static final int FRAME_VALUES = 1 << 15;
  private static final double FRAME_SECONDS = 10;

  private final Contents contents;
  private final Opening file;
  private final List<Source> sources = new ArrayList<>();
  private final Set<String> unseen = new LinkedHashSet<>();
  private final Source merged;
  private final FileAnnotations annotations;
  private final String main;
  private boolean begun;

  /** Closing the source closes the contents, and so does a failure here. */
  public FormatSource(Contents contents, Opening file) throws IOException {
    this.contents = contents;
    this.file = file;
    try {
      Recording recording = describe(file.described(), contents);
      List<ChannelGrouping.Group> groups =
          ChannelGrouping.of(signals(contents, file), contents.layout, file);
      main = groups.get(0).stream().name();
      annotations = new FileAnnotations(contents, recording.start(), file);
      for (Map.Entry<String, Channel> marking : contents.marking.entrySet()) {
        Channel channel = marking.getValue();
        StreamInfo stream =
            new StreamInfo(
                "marks",
                Modality.OTHER,
                Layout.NONE,
                channel.rate(),
                null,
                StreamInfo.numbered(1),
                Map.of());
        try (Source source =
            new CursorSource(
                recording,
                new ChannelGrouping.Group(stream, List.of(channel)),
                contents.opener,
                FRAME_VALUES)) {
          annotations.read(marking.getKey(), source);
        }
      }
      double values =
          groups.stream()
              .mapToDouble(group -> group.stream().rate() * group.channels().size())
              .sum();
      double seconds = Math.min(FRAME_SECONDS, FRAME_VALUES / values);
      // Whole seconds make the blocks of most streams end together.
      seconds = seconds >= 1 ? Math.floor(seconds) : seconds;
      for (ChannelGrouping.Group group : groups) {
        sources.add(
            new CursorSource(
                recording,
                group,
                contents.opener,
                (int) Math.max(1, seconds * group.stream().rate())));
        unseen.add(group.stream().name());
      }
      merged = new Merged(recording, sources);
    } catch (IOException | RuntimeException e) {
      close();
      throw e;
    }
  }

  private static Recording describe(Recording given, Contents contents) {
    Recording dated =
        given.startKnown() || contents.start == null ? given : contents.start.startOf(given);
    return new Recording(
        dated.id(),
        dated.start(),
        dated.startKnown(),
        dated.device() == null ? contents.device : dated.device(),
        dated.placement(),
        dated.reference(),
        null,
        dated.attributes());
  }

  /** The channels but for those that the user leaves out, and those that hold labels. */
  private static List<Channel> signals(Contents contents, Opening file) throws InputException {
    List<Channel> signals = new ArrayList<>(contents.channels);
    for (String ignored : file.options().ignoredColumns()) {
      signals.remove(find("column to ignore", ignored, contents.channels, file));
    }
    String label = file.options().labelColumn();
    if (label != null) {
      contents.marks(Mark.LABEL, find("label column", label, contents.channels, file));
    }
    signals.removeAll(contents.marking.values());
    if (signals.isEmpty()) {
      throw file.invalid("it has no channel of samples");
    }
    return signals;
  }

  private static Channel find(String what, String wanted, List<Channel> channels, Opening file)
      throws InputException {
    for (Channel channel : channels) {
      if (channel.name().equalsIgnoreCase(wanted)) {
        return channel;
      }
    }
    int number = wanted.matches("\\d{1,9}") ? Integer.parseInt(wanted) : 0;
    if (number >= 1 && number <= channels.size()) {
      return channels.get(number - 1);
    }
    throw InputException.wrongCall(
        file.place(),
        "Unknown "
            + what
            + " \""
            + wanted
            + "\": give a channel's number from 1 to "
            + channels.size()
            + ", or one of "
            + channels.stream().map(Channel::name).limit(40).collect(Collectors.joining(", ")));
  }

  @Override
  public Recording recording() {
    return merged.recording();
  }

  @Override
  public @Nullable Slice next() throws IOException {
    Slice slice = merged.next();
    if (slice == null) {
      return end();
    }
    List<Block> blocks = new ArrayList<>();
    for (Block block : slice.blocks()) {
      Block labelled = annotations.label(block);
      blocks.add(block.stream().name().equals(main) ? annotations.addEvents(labelled) : labelled);
      unseen.remove(block.stream().name());
    }
    begun = true;
    return new Slice(blocks, slice.rejects());
  }

  /** A last slice with what belongs to no sample, if there is any such thing. */
  private @Nullable Slice end() throws InputException {
    if (!begun) {
      throw file.invalid(
          "it holds no samples"
              + contents.rejects.stream()
                  .findFirst()
                  .map(reject -> " (" + reject.reason() + ")")
                  .orElse(""));
    }
    if (!unseen.isEmpty()) {
      file.warn("left out " + String.join(", ", unseen) + ", which holds no samples");
      unseen.clear();
    }
    Collection<Span> late = annotations.left();
    if (!late.isEmpty()) {
      file.warn(
          "left out "
              + late.size()
              + " annotations after its last sample, from \""
              + late.iterator().next().value()
              + "\" on");
      late.clear();
    }
    List<Reject> rejects = List.copyOf(contents.rejects);
    contents.rejects.clear();
    return rejects.isEmpty() ? null : new Slice(List.of(), rejects);
  }

  @Override
  public void close() throws IOException {
    try (contents) {
      for (Source source : sources) {
        source.close();
      }
    }
  }
}

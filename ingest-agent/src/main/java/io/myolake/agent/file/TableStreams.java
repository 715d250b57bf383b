package io.myolake.agent.file;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.Objects.requireNonNull;

import io.myolake.agent.format.Channel;
import io.myolake.agent.format.Opening;
import io.myolake.agent.internal.ChannelKinds;
import io.myolake.agent.internal.SignalColumns;
import io.myolake.agent.internal.TableConverter;
import io.myolake.agent.source.BlockBuilder;
import io.myolake.agent.source.InputException;
import io.myolake.agent.source.Source;
import io.myolake.agent.text.TextOptions;
import io.myolake.agent.text.TextSource;
import io.myolake.schemas.Block;
import io.myolake.schemas.Layout;
import io.myolake.schemas.Modality;
import io.myolake.schemas.Recording;
import io.myolake.schemas.StreamInfo;
import java.io.BufferedWriter;
import java.io.FilterOutputStream;
import java.io.IOException;
import java.io.OutputStream;
import java.io.OutputStreamWriter;
import java.io.Writer;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeMap;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * A plain table, whose columns are sorted into streams by their names and units. With another
 * --modality than emg, all are that one stream.
 */
final class TableStreams implements Source {
  private final TextSource table;
  private final Map<StreamInfo, List<Integer>> streams = new LinkedHashMap<>();

  /** The text that was made for it, if any. */
  private @Nullable Path temporary;

  private record Kind(Modality modality, String unit) {}

  private TableStreams(Opening file, SignalColumns signal) throws IOException {
    table =
        signal.areGiven()
            ? new TextSource(
                file.path(), file.place(), file.described(), file.options(), file.warnings())
            : TextSource.seekingTimes(
                file.path(), file.place(), file.described(), file.options(), file.warnings());
    try {
      sort(file, signal);
    } catch (IOException | RuntimeException e) {
      table.close();
      throw e;
    }
  }

  static Source of(Opening file, SignalColumns signal) throws IOException {
    return new TableStreams(file, signal);
  }

  /** Through a temporary file that only its owner can read. */
  static Source converted(TableConverter converter, Opening file, SignalColumns signal)
      throws IOException {
    Path text = Files.createTempFile("myolake", ".tsv");
    try {
      List<String> header;
      try (Writer out =
          new BufferedWriter(new OutputStreamWriter(limited(Files.newOutputStream(text)), UTF_8))) {
        header = converter.convert(file, out);
      }
      TextOptions given = file.options();
      TableStreams source =
          new TableStreams(
              new Opening(
                  text,
                  file.place(),
                  file.described(),
                  new TextOptions(
                      given.modality(),
                      given.layout(),
                      given.rate(),
                      given.unit(),
                      given.label(),
                      given.position(),
                      given.labelColumn(),
                      given.ignoredColumns(),
                      given.decimalMark(),
                      UTF_8,
                      header,
                      false,
                      false),
                  file.modality(),
                  null,
                  file.markersAreLabels(),
                  file.warnings()),
              signal);
      source.temporary = text;
      return source;
    } catch (IOException | RuntimeException e) {
      Files.deleteIfExists(text);
      throw e;
    }
  }

  private static OutputStream limited(OutputStream file) {
    return new FilterOutputStream(file) {
      private long left = TableConverter.MOST_BYTES;

      @Override
      public void write(byte[] bytes, int from, int count) throws IOException {
        left -= count;
        if (left < 0) {
          throw new IOException(
              "as text it is over the limit of " + (TableConverter.MOST_BYTES >> 30) + " GB");
        }
        out.write(bytes, from, count);
      }
    };
  }

  private void sort(Opening file, SignalColumns signal) throws InputException {
    StreamInfo whole = table.stream();
    List<Channel> named =
        IntStream.range(0, whole.channels().size())
            .mapToObj(i -> Channel.of(i, whole.channels().get(i), whole.rate(), table.unit(i)))
            .toList();
    signal.check(
        named.stream()
            .collect(
                Collectors.toMap(
                    channel -> table.column(channel.index()),
                    Channel::name,
                    (a, b) -> a,
                    TreeMap::new)),
        file.place());
    List<Channel> channels =
        signal.areGiven()
            ? named.stream()
                .map(channel -> signal.sort(channel, table.column(channel.index())))
                .toList()
            : whole.modality() == Modality.EMG
                ? ChannelKinds.withoutEeg(named)
                : named.stream().map(channel -> channel.measuring(Modality.EMG)).toList();
    List<Channel> main =
        channels.stream()
            .filter(channel -> channel.modality() == null || channel.modality() == Modality.EMG)
            .toList();
    boolean byUnit =
        whole.modality() == Modality.EMG
            && main.stream()
                    .map(channel -> ChannelKinds.unit(channel.unit()))
                    .filter(unit -> !unit.isEmpty())
                    .distinct()
                    .count()
                > 1;
    ChannelKinds.warnOfUnclear(channels, main, file);
    // The user's word stands where no column is left for it.
    if ((main.size() == channels.size() && !byUnit)
        || (main.isEmpty() && file.modality() != null)) {
      return;
    }
    Map<Kind, List<Channel>> kinds = new LinkedHashMap<>();
    main.forEach(
        channel ->
            kinds
                .computeIfAbsent(
                    new Kind(Modality.EMG, byUnit ? ChannelKinds.unit(channel.unit()) : ""),
                    kind -> new ArrayList<>())
                .add(channel));
    channels.stream()
        .filter(channel -> channel.modality() != null && channel.modality() != Modality.EMG)
        .forEach(
            channel ->
                kinds
                    .computeIfAbsent(
                        new Kind(requireNonNull(channel.modality()), channel.unit()),
                        kind -> new ArrayList<>())
                    .add(channel));
    Set<String> names = new HashSet<>();
    kinds.forEach(
        (kind, own) -> {
          boolean isMain = kind.modality == Modality.EMG || (main.isEmpty() && streams.isEmpty());
          Modality modality = kind.modality == Modality.EMG ? whole.modality() : kind.modality;
          String name = modality.toString();
          for (int copy = 2; !names.add(name); copy++) {
            name = modality + "-" + copy;
          }
          String stated =
              own.stream().map(channel -> ChannelKinds.unit(channel.unit())).distinct().count() == 1
                      && !own.get(0).unit().isEmpty()
                  ? own.get(0).unit()
                  : null;
          streams.put(
              new StreamInfo(
                  name,
                  modality,
                  isMain ? whole.layout() : Layout.NONE,
                  whole.rate(),
                  isMain && !byUnit && file.options().unit() != null
                      ? file.options().unit()
                      : stated,
                  own.stream().map(Channel::name).toList(),
                  Map.of()),
              own.stream().map(Channel::index).toList());
        });
    if (!signal.areGiven()) {
      tellHow(file);
    }
  }

  private void tellHow(Opening file) {
    file.warn(
        "sorted its columns into "
            + streams.keySet().stream()
                .map(
                    stream ->
                        stream.name()
                            + " ("
                            + stream.channels().get(0)
                            + (stream.channels().size() > 1
                                ? " and " + (stream.channels().size() - 1) + " more)"
                                : ")"))
                .collect(Collectors.joining(", "))
            + ". If that is wrong, name the EMG with --signal-columns");
  }

  @Override
  public Recording recording() {
    return table.recording();
  }

  @Override
  public @Nullable Slice next() throws IOException {
    Slice slice = table.next();
    if (slice == null || streams.isEmpty()) {
      return slice;
    }
    Block rows = slice.blocks().get(0);
    double[][] values = rows.values();
    List<Block> blocks = new ArrayList<>();
    streams.forEach(
        (stream, channels) -> {
          BlockBuilder builder = new BlockBuilder(stream, recording().start(), values[0].length);
          builder.skip(rows.firstSample());
          double[] instant = new double[channels.size()];
          for (int i = 0; i < values[0].length; i++) {
            for (int channel = 0; channel < instant.length; channel++) {
              instant[channel] = values[channels.get(channel)][i];
            }
            builder.add(instant, null, null);
          }
          blocks.add(builder.build().withMarks(rows.marks()));
        });
    return new Slice(blocks, slice.rejects());
  }

  @Override
  public void close() throws IOException {
    try {
      table.close();
    } finally {
      if (temporary != null) {
        Files.deleteIfExists(temporary);
      }
    }
  }
}

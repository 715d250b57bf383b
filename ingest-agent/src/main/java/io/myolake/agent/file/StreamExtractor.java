package io.myolake.agent.file;

import static java.util.Objects.requireNonNull;

import io.myolake.agent.profile.Converter;
import io.myolake.agent.profile.StreamProfile;
import io.myolake.agent.source.BlockBuilder;
import io.myolake.schemas.Block;
import io.myolake.schemas.Mark;
import io.myolake.schemas.Micros;
import io.myolake.schemas.Modality;
import io.myolake.schemas.SampleClock;
import io.myolake.schemas.StreamInfo;
import io.myolake.settings.Numbers;
import java.time.Instant;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.function.Consumer;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * Takes one stream out of the rows of a table. A stream that is slower than the rows has a sample
 * in each row where its cells are filled. If they are filled in every row, no one can say which are
 * repeats, so all are kept, at the rate of the rows.
 */
final class StreamExtractor {
  /** By how much the spacing of a slow stream's cells may differ from its rate. */
  private static final double TOLERANCE = 0.05;

  private final StreamProfile profile;
  private final List<Integer> channels;
  private final Consumer<String> warnings;
  private @Nullable StreamInfo stream;

  /** Samples for each row. */
  private double ratio = 1;

  private @Nullable SampleClock clock;
  private long lastRow = -1;
  private long lastSample;
  private boolean warnedOfRange;

  StreamExtractor(StreamProfile profile, List<Integer> channels, Consumer<String> warnings) {
    this.profile = profile;
    this.channels = channels;
    this.warnings = warnings;
  }

  /** Settles the stream's rate from the table's first block. */
  void begin(Block table, double[][] values) {
    StreamInfo info = profile.info();
    double rate = table.stream().rate();
    // Of the rows that follow a filled one, how many more are filled than not. Damaged rows do not
    // count.
    int balance =
        IntStream.range(1, values[0].length)
            .filter(
                row ->
                    isFilled(values, row - 1)
                        && Arrays.stream(values).anyMatch(channel -> !Double.isNaN(channel[row])))
            .map(row -> isFilled(values, row) ? 1 : -1)
            .sum();
    boolean sparse = 2 * info.rate() <= rate && balance <= 0;
    if (!sparse && info.rate() != rate) {
      warnings.accept(
          "%s has a value in most rows, so it is stored at their %s Hz, not at %s Hz"
              .formatted(info.name(), Numbers.plain(rate), Numbers.plain(info.rate())));
    }
    stream =
        new StreamInfo(
            info.name(),
            info.modality(),
            info.layout(),
            sparse ? info.rate() : rate,
            info.unit(),
            info.channels(),
            info.attributes());
    ratio = stream.rate() / rate;
    clock = new SampleClock(0, table.clock().timeOf(0), stream.rate());
  }

  /**
   * The stream's samples in some rows; null if it has none there.
   *
   * @param excitation in Hz, as those rows state it; NaN if they do not
   */
  @Nullable Block take(Block table, double[][] values, double excitation) {
    check(values);
    boolean whole =
        ratio == 1 && channels.equals(IntStream.range(0, values.length).boxed().toList());
    Block block = whole ? table : gather(table, values);
    if (block == null) {
      return null;
    }
    boolean stated = !Double.isNaN(excitation) && profile.info().modality() == Modality.EIM;
    List<Mark> marks = new ArrayList<>(block.marks());
    if (stated) {
      marks.add(
          new Mark(
              Mark.EXCITATION,
              Numbers.plain(excitation),
              block.firstSample(),
              block.samples().count()));
    }
    Converter converter = profile.converter();
    return new Block(
        requireNonNull(stream),
        block.firstSample(),
        converter.apply(block.samples(), stated ? excitation : converter.excitation()),
        block.gaps(),
        marks,
        requireNonNull(clock),
        null);
  }

  private @Nullable Block gather(Block table, double[][] values) {
    int rows = values[0].length;
    @Nullable String[] labels = byRow(table, Mark.LABEL);
    @Nullable String[] positions = byRow(table, Mark.POSITION);
    BlockBuilder builder = new BlockBuilder(requireNonNull(stream), table.clock().time(), rows);
    double[] sample = new double[channels.size()];
    long next = 0;
    for (int row = 0; row < rows; row++) {
      if (ratio == 1 || isFilled(values, row)) {
        long number =
            ratio == 1 ? table.firstSample() + row : number(table, row, builder.isEmpty());
        if (builder.isEmpty()) {
          builder.skip(number);
          next = number;
        }
        Arrays.fill(sample, Double.NaN);
        for (; next < number; next++) {
          builder.add(sample, null, null);
        }
        for (int channel = 0; channel < sample.length; channel++) {
          sample[channel] = values[channels.get(channel)][row];
        }
        builder.add(sample, labels[row], positions[row]);
        next++;
      }
    }
    return builder.isEmpty() ? null : builder.build();
  }

  /**
   * Numbers a slow stream's sample by its distance from the last, and keeps its clock with the
   * rows'.
   */
  private long number(Block table, int index, boolean opensBlock) {
    long row = table.firstSample() + index;
    double expected = (double) row * ratio;
    lastSample =
        lastRow < 0
            ? (long) (expected + 1e-9)
            : lastSample + Math.max(1, Math.round((double) (row - lastRow) * ratio));
    lastRow = row;
    StreamInfo info = profile.info();
    if (Math.abs((double) lastSample - expected) > 2 + TOLERANCE * expected) {
      throw new IllegalArgumentException(
          "by row %d, the cells of %s are not spaced as its rate of %s Hz in the profile says"
              .formatted(row + 1, info.name(), Numbers.plain(info.rate())));
    }
    Instant time = table.clock().timeOf(row);
    if (opensBlock
        && (double) Math.abs(Micros.of(time) - Micros.of(requireNonNull(clock).timeOf(lastSample)))
            > 1.5e6 / info.rate()) {
      clock = new SampleClock(lastSample, time, info.rate());
    }
    return lastSample;
  }

  private boolean isFilled(double[][] values, int row) {
    return channels.stream().anyMatch(channel -> !Double.isNaN(values[channel][row]));
  }

  /** Values in a unit must not be scaled as if they were counts. */
  private void check(double[][] values) {
    Converter converter = profile.converter();
    double lowest = converter.lowestCount();
    double highest = converter.highestCount();
    for (int channel : converter.bits() > 0 ? channels : List.<Integer>of()) {
      for (double value : values[channel]) {
        if (value != Math.rint(value) && !Double.isNaN(value)) {
          throw new IllegalArgumentException(
              "%s has the value %s, but the profile says that it holds counts of %d bits. For values in a unit, use a profile without bits, scale and offset"
                  .formatted(profile.info().name(), Numbers.plain(value), converter.bits()));
        }
        if ((value < lowest || value > highest) && !warnedOfRange) {
          warnedOfRange = true;
          warnings.accept(
              "%s has the value %s, outside the profile's counts of %s to %s. Such values are stored, and taken for clipping"
                  .formatted(
                      profile.info().name(),
                      Numbers.plain(value),
                      Numbers.plain(lowest),
                      Numbers.plain(highest)));
        }
      }
    }
  }

  private static @Nullable String[] byRow(Block table, String kind) {
    @Nullable String[] texts = new String[table.samples().count()];
    for (Mark mark : table.marks()) {
      if (mark.kind().equals(kind)) {
        int from = (int) (mark.firstSample() - table.firstSample());
        Arrays.fill(texts, from, from + mark.samples(), mark.value());
      }
    }
    return texts;
  }
}

package io.myolake.lakehouse.dataset;

import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static java.util.Objects.requireNonNull;

import io.myolake.schemas.Block;
import io.myolake.schemas.StreamInfo;
import java.io.BufferedOutputStream;
import java.io.Closeable;
import java.io.IOException;
import java.io.OutputStream;
import java.math.BigDecimal;
import java.math.MathContext;
import java.math.RoundingMode;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Instant;
import java.time.ZoneOffset;
import java.time.format.DateTimeFormatter;
import java.util.Arrays;
import java.util.List;
import java.util.Locale;
import java.util.Objects;
import java.util.function.Function;
import java.util.function.IntFunction;
import java.util.stream.IntStream;
import java.util.zip.GZIPOutputStream;
import org.jspecify.annotations.Nullable;

/**
 * One stream of a recording as a BDF file. Its blocks are given twice: to {@link #measure}, and
 * then to {@link #write}. Counts of up to 24 bits are kept as they are. Other values are rounded to
 * 24 bits, and written a second time as doubles, as is a stream with gaps, for which BDF has no
 * sign.
 */
final class BdfFile implements Closeable {
  private static final int TOP = (1 << 23) - 1;
  private static final int FIELD = 8;
  private static final int MOST_RECORD_VALUES = 1 << 20;

  /** A value of this size is cut off, since a range that held it would round all others to 0. */
  private static final double EXTREME = 1e13;

  final StreamInfo stream;
  private final int channels;
  private final double[] least;
  private final double[] most;

  /** For each channel: the physical minimum and maximum, and then the digital ones. */
  private final BigDecimal[][] limits;

  /** A value is a count times the scale, plus the offset. */
  final double[] scale;

  final double[] offset;

  long samples;

  /** Whether the BDF file alone gives every value back. */
  boolean exact = true;

  private OutputStream bdf = OutputStream.nullOutputStream();
  private OutputStream doubles = OutputStream.nullOutputStream();
  private byte[] record = new byte[0];
  private int perRecord;
  private long written;

  BdfFile(Block first) {
    stream = first.stream();
    channels = stream.channels().size();
    least = new double[channels];
    most = new double[channels];
    limits = new BigDecimal[channels][];
    scale = byChannel(first.samples().scale(), 1);
    offset = byChannel(first.samples().offset(), 0);
  }

  private double[] byChannel(List<Double> numbers, double usual) {
    return IntStream.range(0, channels)
        .mapToDouble(channel -> numbers.isEmpty() ? usual : numbers.get(channel % numbers.size()))
        .toArray();
  }

  void measure(Block block) {
    exact &= block.firstSample() == samples;
    samples = block.endSample();
    double[][] values = block.values();
    for (int channel = 0; channel < channels; channel++) {
      for (double value : values[channel]) {
        if (Math.abs(value) >= EXTREME) {
          exact = false;
          continue;
        }
        double count = count(channel, value);
        exact &=
            scale[channel] > 0
                && Math.abs(count) <= TOP
                && Double.compare(count * scale[channel] + offset[channel], value) == 0;
        least[channel] = value < least[channel] ? value : least[channel];
        most[channel] = value > most[channel] ? value : most[channel];
      }
    }
  }

  private double count(int channel, double value) {
    return Math.rint((value - offset[channel]) / scale[channel]);
  }

  /** A header's numbers have eight characters, so each channel gets limits that those can spell. */
  private void chooseLimits() {
    for (int channel = 0; exact && channel < channels; channel++) {
      BigDecimal low = spell(-TOP * scale[channel] + offset[channel], RoundingMode.CEILING);
      BigDecimal high = spell(TOP * scale[channel] + offset[channel], RoundingMode.FLOOR);
      limits[channel] =
          new BigDecimal[] {
            low,
            high,
            BigDecimal.valueOf((long) count(channel, low.doubleValue())),
            BigDecimal.valueOf((long) count(channel, high.doubleValue()))
          };
      exact =
          low.doubleValue() <= least[channel]
              && high.doubleValue() >= most[channel]
              && low.compareTo(high) < 0;
    }
    for (int channel = 0; !exact && channel < channels; channel++) {
      BigDecimal low = spell(least[channel], RoundingMode.FLOOR);
      BigDecimal high =
          spell(most[channel] > least[channel] ? most[channel] : 1, RoundingMode.CEILING);
      limits[channel] =
          new BigDecimal[] {low, high, BigDecimal.valueOf(-TOP), BigDecimal.valueOf(TOP)};
      scale[channel] = high.doubleValue() / (2.0 * TOP) - low.doubleValue() / (2.0 * TOP);
      offset[channel] = high.doubleValue() / 2 + low.doubleValue() / 2;
    }
  }

  private static BigDecimal spell(double value, RoundingMode rounding) {
    BigDecimal number =
        BigDecimal.valueOf(Math.max(-Float.MAX_VALUE, Math.min(Float.MAX_VALUE, value)));
    for (int digits = FIELD; ; digits--) {
      BigDecimal rounded = number.round(new MathContext(digits, rounding)).stripTrailingZeros();
      if (digits == 1 || text(rounded).length() <= FIELD) {
        return rounded;
      }
    }
  }

  private static String text(BigDecimal number) {
    return number.toPlainString().length() <= FIELD
        ? number.toPlainString()
        : number.unscaledValue() + "E" + -number.scale();
  }

  /**
   * The longest record of up to a second that leaves no samples over and whose length can be
   * spelled; else that second.
   */
  private int recordSamples() {
    int longest =
        (int) Math.max(1, Math.min(Math.round(stream.rate()), MOST_RECORD_VALUES / channels));
    return IntStream.iterate(longest, count -> count > 0, count -> count - 1)
        .filter(
            count ->
                samples % count == 0
                    && spell(count / stream.rate(), RoundingMode.HALF_UP).doubleValue()
                        == count / stream.rate())
        .findFirst()
        .orElse(longest);
  }

  /** The samples that fill the last record up. */
  long padding() {
    return Math.floorMod(-samples, perRecord);
  }

  /**
   * Writes the header, with a label of up to 16 characters for each channel. The start may be
   * unknown.
   */
  void open(Path file, Path exactFile, List<String> labels, @Nullable Instant start)
      throws IOException {
    chooseLimits();
    perRecord = recordSamples();
    record = new byte[3 * channels * perRecord];
    bdf = new BufferedOutputStream(Files.newOutputStream(file));
    if (!exact) {
      Files.createDirectories(requireNonNull(exactFile.getParent()));
      doubles =
          new BufferedOutputStream(
              new GZIPOutputStream(Files.newOutputStream(exactFile), 1 << 16), 1 << 16);
    }
    Function<String, String> date =
        pattern ->
            DateTimeFormatter.ofPattern(pattern, Locale.US)
                .withZone(ZoneOffset.UTC)
                .format(Objects.requireNonNullElse(start, Instant.parse("1985-01-01T00:00:00Z")))
                .toUpperCase(Locale.ROOT);
    bdf.write(0xff);
    field("BIOSEMI", 7);
    field("X X X X", 80);
    field("Startdate " + (start == null ? "X" : date.apply("dd-MMM-yyyy")) + " X X X", 80);
    field(date.apply("dd.MM.yyHH.mm.ss"), 16);
    field(256 * (channels + 1), FIELD);
    field("24BIT", 44);
    field((samples + padding()) / perRecord, FIELD);
    field(text(spell(perRecord / stream.rate(), RoundingMode.HALF_UP)), FIELD);
    field(channels, 4);
    fields(labels::get, 16);
    fields(channel -> "", 80);
    fields(channel -> Objects.toString(stream.unit(), "").replaceAll("[µμ]", "u"), FIELD);
    for (int limit = 0; limit < 4; limit++) {
      int which = limit;
      fields(channel -> text(limits[channel][which]), FIELD);
    }
    fields(channel -> "", 80);
    fields(channel -> perRecord, FIELD);
    fields(channel -> "", 32);
  }

  private void fields(IntFunction<Object> value, int length) throws IOException {
    for (int channel = 0; channel < channels; channel++) {
      field(value.apply(channel), length);
    }
  }

  private void field(Object value, int length) throws IOException {
    bdf.write(
        (value.toString().replaceAll("[^ -~]", "_") + " ".repeat(length))
            .substring(0, length)
            .getBytes(ISO_8859_1));
  }

  void write(Block block) throws IOException {
    ByteBuffer instant =
        ByteBuffer.allocate(Double.BYTES * channels).order(ByteOrder.LITTLE_ENDIAN);
    double[][] values = block.values();
    while (written < block.endSample()) {
      long i = written - block.firstSample();
      instant.clear();
      for (int channel = 0; channel < channels; channel++) {
        double value = i < 0 ? Double.NaN : values[channel][(int) i];
        instant.putDouble(value);
        int count =
            (int) Math.max(-TOP, Math.min(TOP, count(channel, Double.isNaN(value) ? 0 : value)));
        int at = 3 * (channel * perRecord + (int) (written % perRecord));
        for (int shift = 0; shift < 3; shift++) {
          record[at + shift] = (byte) (count >> (Byte.SIZE * shift));
        }
      }
      doubles.write(instant.array());
      if (++written % perRecord == 0 || written == samples) {
        bdf.write(record);
        Arrays.fill(record, (byte) 0);
      }
    }
  }

  @Override
  public void close() throws IOException {
    try (OutputStream first = bdf;
        OutputStream second = doubles) {
      first.flush();
      second.flush();
    }
  }
}

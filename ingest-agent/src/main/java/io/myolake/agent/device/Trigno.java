package io.myolake.agent.device;

import static java.nio.charset.StandardCharsets.ISO_8859_1;

import io.myolake.agent.clock.Counter;
import io.myolake.agent.clock.Packet;
import io.myolake.agent.format.Modalities;
import io.myolake.agent.link.Port;
import io.myolake.agent.live.Feed;
import io.myolake.agent.live.Recorder;
import io.myolake.agent.live.Tap;
import io.myolake.agent.profile.Converter;
import io.myolake.agent.text.Cells;
import io.myolake.schemas.Layout;
import io.myolake.schemas.Modality;
import io.myolake.schemas.StreamInfo;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;

/**
 * The server of Delsys's Trigno Control Utility. Its data has no header and no counter: TCP loses
 * nothing, and alignment is kept by counting bytes. Values that no sensor can give show that it has
 * been lost, and only a new connection finds it again.
 */
final class Trigno implements Driver {
  static final String ADDRESS = "tcp://127.0.0.1:50040";

  private static final int EMG_PORT = 3;
  private static final int AUX_PORT = 4;
  private static final int SLOTS = 16;
  private static final int AUX_IN_SLOT = 9;

  /** It takes some seconds to start. */
  private static final double PATIENCE = 10;

  private static final Counter COUNTED = new Counter(1L << 40, true);

  /**
   * In backwards-compatibility mode, the samples of a frame on the ports, whatever the sensors' own
   * rates.
   */
  private static final int UPSAMPLED = 27;

  private static final int NOT_UPSAMPLED = 15;
  private static final int COMPATIBLE_AUX = 2;

  /**
   * From a port and the samples in a frame that the server states for it, to those that it has been
   * seen to send.
   */
  private final Map<List<Double>, Double> corrected = new HashMap<>();

  /** A channel, and its place in a row. */
  private record Column(int place, String name, String unit, Modality modality) {}

  /** The port of its commands, which must have those of its data above it. */
  static Port checked(Port port) {
    return port.above(AUX_PORT).above(-AUX_PORT);
  }

  @Override
  public void run(Port port, Recorder recorder) throws IOException {
    try (PacketBuffer commands = new PacketBuffer(port.open(0), recorder)) {
      commands.until("\r\n\r\n");
      ask(commands, "ENDIAN LITTLE");
      List<Column> emg = new ArrayList<>();
      List<Column> aux = new ArrayList<>();
      for (int sensor = 1; sensor <= SLOTS; sensor++) {
        if (ask(commands, "SENSOR " + sensor + " PAIRED?").equals("YES")
            && !ask(commands, "SENSOR " + sensor + " ACTIVE?").equals("NO")) {
          describe(commands, sensor, emg, aux);
        }
      }
      if (emg.isEmpty() && aux.isEmpty()) {
        throw new IOException("it has no active sensor");
      }
      double interval = number(commands, "FRAME INTERVAL?");
      recorder.device("trigno");
      boolean compatible = isOn(commands, "BACKWARDS COMPATIBILITY?");
      double emgSamples =
          emg.isEmpty()
              ? 0
              : !compatible
                  ? number(commands, "MAX SAMPLES EMG?")
                  : isOn(commands, "UPSAMPLING?") ? UPSAMPLED : NOT_UPSAMPLED;
      double auxSamples =
          aux.isEmpty() ? 0 : compatible ? COMPATIBLE_AUX : number(commands, "MAX SAMPLES AUX?");
      Pace emgPace = new Pace(EMG_PORT, emgSamples, interval);
      Pace auxPace = new Pace(AUX_PORT, auxSamples, interval);
      Feed emgFeed = feed(recorder, emg, emgPace.rate());
      Feed auxFeed = feed(recorder, aux, auxPace.rate());
      try (PacketBuffer emgWire = new PacketBuffer(port.above(EMG_PORT).open(0), recorder);
          PacketBuffer auxWire = new PacketBuffer(port.above(AUX_PORT).open(0), recorder)) {
        commands.write("START\r\n\r\n");
        stream(
            commands,
            new Data(
                emgWire,
                emgFeed,
                emgPace,
                SLOTS,
                emg.stream().allMatch(column -> column.unit.equals("V")) ? 100 : 1e6),
            new Data(auxWire, auxFeed, auxPace, SLOTS * AUX_IN_SLOT, 1e9));
      } finally {
        commands.part("STOP\r\n\r\n".getBytes(ISO_8859_1));
      }
    }
  }

  private static void stream(PacketBuffer commands, Data emg, Data aux) throws IOException {
    Data leading = emg.feed == null ? aux : emg;
    Data other = emg.feed == null ? emg : aux;
    // Some servers do not answer START, so its answer is not waited for.
    while (!leading.wire.fill()) {
      commands.good();
      if (commands.poll(1)) {
        String answer = commands.until("\r\n\r\n").strip();
        if (answer.matches("CANNOT COMPLETE|INVALID COMMAND")) {
          throw new IOException(
              "it answers START with " + answer + "; is it recording for another program?");
        }
      }
    }
    while (true) {
      leading.wire.need(leading.bytes);
      leading.read();
      while (other.wire.poll(other.bytes)) {
        other.read();
      }
    }
  }

  private static String ask(PacketBuffer commands, String question) throws IOException {
    commands.write(question + "\r\n\r\n");
    return commands.until("\r\n\r\n").strip();
  }

  /** A server that does not know the question has no such mode. */
  private static boolean isOn(PacketBuffer commands, String question) throws IOException {
    return ask(commands, question).matches("YES|(.* )?ON");
  }

  private static double number(PacketBuffer commands, String question) throws IOException {
    String answer = ask(commands, question);
    double number = Cells.number(answer);
    if (!(number >= 0)) {
      throw new IOException(
          "it answers "
              + question
              + " with \""
              + answer.substring(0, Math.min(40, answer.length()))
              + "\"");
    }
    return number;
  }

  private static void describe(
      PacketBuffer commands, int sensor, List<Column> emg, List<Column> aux) throws IOException {
    String name = "SENSOR " + sensor;
    int first = (int) number(commands, name + " STARTINDEX?") - 1;
    int emgCount = (int) number(commands, name + " EMGCHANNELCOUNT?");
    int auxCount = (int) number(commands, name + " AUXCHANNELCOUNT?");
    if (first < 0
        || first >= SLOTS
        || emgCount > SLOTS - first
        || auxCount > (SLOTS - first) * AUX_IN_SLOT) {
      throw new IOException("the channels of its sensor " + sensor + " do not fit its ports");
    }
    for (int i = 0; i < emgCount; i++) {
      String unit = ask(commands, name + " CHANNEL " + (i + 1) + " UNITS?");
      emg.add(
          new Column(
              first + i,
              "sensor" + sensor + (emgCount > 1 ? "." + (i + 1) : ""),
              unit.matches("(?i)mV|millivolts?")
                  ? "mV"
                  : unit.matches("(?i)[^m]V|microvolts?") ? "uV" : "V",
              Modality.EMG));
    }
    for (int i = 0; i < auxCount; i++) {
      // The server's degree sign is not ASCII, and may come as a question mark.
      String unit =
          ask(commands, name + " CHANNEL " + (emgCount + i + 1) + " UNITS?")
              .replaceFirst("^[^\\w]{1,2}/", "deg/");
      unit = unit.matches("[\\w/^%. -]{1,16}") && !unit.contains("INVALID") ? unit : "";
      aux.add(
          new Column(
              first * AUX_IN_SLOT + i,
              "sensor" + sensor + ".aux" + (i + 1),
              unit,
              Objects.requireNonNullElse(Modalities.of("", unit), Modality.OTHER)));
    }
  }

  /** A stream for each unit. */
  private static @Nullable Feed feed(Recorder recorder, List<Column> columns, double rate) {
    if (columns.isEmpty()) {
      return null;
    }
    List<Tap> taps = new ArrayList<>();
    Set<String> names = new HashSet<>();
    for (List<Column> own :
        columns.stream()
            .collect(Collectors.groupingBy(Column::unit, LinkedHashMap::new, Collectors.toList()))
            .values()) {
      Column first = own.get(0);
      String name =
          names.add(first.modality.toString())
              ? first.modality.toString()
              : first.modality + "-" + (taps.size() + 1);
      taps.add(
          new Tap(
              new StreamInfo(
                  name,
                  first.modality,
                  Layout.NONE,
                  rate,
                  first.unit.isEmpty() ? null : first.unit,
                  own.stream().map(Column::name).toList(),
                  Map.of()),
              Converter.NONE,
              own.stream().map(Column::place).toList()));
    }
    Feed feed = recorder.feed(new Feed.Shape(taps, COUNTED, -1));
    feed.interrupt();
    return feed;
  }

  /** Holds a port's stated rate against the rows that come. A frame has a whole number of them. */
  private final class Pace {
    private static final double SECONDS = 4;

    private final List<Double> stated;
    private final double samples;
    private final double interval;
    private double since = Double.NaN;
    private long rows;
    private double seen;

    Pace(int port, double stated, double interval) {
      this.stated = List.of((double) port, stated);
      this.interval = interval;
      samples = corrected.getOrDefault(this.stated, stated);
    }

    double rate() {
      return samples / interval;
    }

    /**
     * Fails when two spans in a row have had the same wrong rate. A stall and its catching up
     * differ.
     */
    void count(int more, double arrival) throws IOException {
      rows = Double.isNaN(since) ? 0 : rows + more;
      since = Double.isNaN(since) ? arrival : since;
      if (arrival - since < SECONDS) {
        return;
      }
      double measured = Math.rint((double) rows * interval / (arrival - since));
      if (measured == seen && measured != samples && measured > 0) {
        corrected.put(stated, measured);
        throw new IOException(
            String.format(
                Locale.ROOT,
                "it sends %.1f samples a second, and not the %.1f that it states. This recording's rate is wrong, and the next gets the true one",
                measured / interval,
                rate()));
      }
      seen = measured;
      since = arrival;
      rows = 0;
    }
  }

  /** One of the two ports of floats. */
  private static final class Data {
    /**
     * No converter has a step this small; floats that are read out of line mostly do, or are huge.
     */
    private static final double SMALLEST = 1e-20;

    final PacketBuffer wire;
    final @Nullable Feed feed;
    final int bytes;
    private final Pace pace;
    private final double largest;
    private long count;

    Data(PacketBuffer wire, @Nullable Feed feed, Pace pace, int width, double largest) {
      this.pace = pace;
      this.wire = wire;
      this.feed = feed;
      this.largest = largest;
      bytes = width * Float.BYTES;
      wire.stream(PATIENCE);
    }

    /** Takes all the whole rows that have come as one packet. */
    void read() throws IOException {
      double[][] rows = new double[wire.available() / bytes][bytes / Float.BYTES];
      ByteBuffer in = wire.view(rows.length * bytes);
      for (double[] row : rows) {
        Arrays.setAll(row, i -> in.getFloat());
        if (feed != null
            && Arrays.stream(row)
                .map(Math::abs)
                .anyMatch(size -> size > largest || (size > 0 && size < SMALLEST))) {
          throw new IOException("its data is out of line");
        }
      }
      byte[] packet = wire.take(rows.length * bytes);
      wire.good();
      if (feed != null) {
        feed.offer(Packet.of(count, rows, wire.arrival(), packet));
        pace.count(rows.length, wire.arrival());
      }
      count += rows.length;
    }
  }
}

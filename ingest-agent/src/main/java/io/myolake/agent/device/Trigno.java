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
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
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
      Feed emgFeed =
          feed(recorder, emg, emg.isEmpty() ? 0 : number(commands, "MAX SAMPLES EMG?") / interval);
      Feed auxFeed =
          feed(recorder, aux, aux.isEmpty() ? 0 : number(commands, "MAX SAMPLES AUX?") / interval);
      try (PacketBuffer emgWire = new PacketBuffer(port.above(EMG_PORT).open(0), recorder);
          PacketBuffer auxWire = new PacketBuffer(port.above(AUX_PORT).open(0), recorder)) {
        commands.write("START\r\n\r\n");
        stream(
            new Data(emgWire, emgFeed, SLOTS, 100),
            new Data(auxWire, auxFeed, SLOTS * AUX_IN_SLOT, 1e9));
      } finally {
        commands.part("STOP\r\n\r\n".getBytes(ISO_8859_1));
      }
    }
  }

  private static void stream(Data emg, Data aux) throws IOException {
    Data leading = emg.feed == null ? aux : emg;
    Data other = emg.feed == null ? emg : aux;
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
      emg.add(
          new Column(
              first + i,
              "sensor" + sensor + (emgCount > 1 ? "." + (i + 1) : ""),
              "V",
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

  /** One of the two ports of floats. */
  private static final class Data {
    /**
     * No converter has a step this small; floats that are read out of line mostly do, or are huge.
     */
    private static final double SMALLEST = 1e-20;

    final PacketBuffer wire;
    final @Nullable Feed feed;
    final int bytes;
    private final double largest;
    private long count;

    Data(PacketBuffer wire, @Nullable Feed feed, int width, double largest) {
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
      }
      count += rows.length;
    }
  }
}

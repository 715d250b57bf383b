package io.myolake.agent.internal.lsl;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.myolake.agent.internal.XmlHeader;
import io.myolake.agent.text.Cells;
import io.myolake.schemas.Limits;
import io.myolake.settings.Numbers;
import java.io.BufferedInputStream;
import java.io.Closeable;
import java.io.DataInputStream;
import java.io.IOException;
import java.io.InputStream;
import java.net.DatagramPacket;
import java.net.DatagramSocket;
import java.net.PortUnreachableException;
import java.net.Socket;
import java.net.SocketTimeoutException;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.StringJoiner;
import java.util.function.Consumer;
import java.util.function.DoubleSupplier;
import java.util.regex.Pattern;
import org.w3c.dom.Element;

/** One connection to an outlet. Its stamps are given in the host's time. */
final class LslInlet implements Closeable {
  private static final int CONNECT_MILLIS = 3000;
  private static final int LONGEST_HEADER = 4 << 20;
  private static final int LONGEST_TEXT = 1 << 16;
  private static final int MOST_VALUES = 1 << 14;

  /**
   * In seconds: between two measurements of the clocks, and the least jump of stamps that parts a
   * chunk.
   */
  private static final double PROBING = 5;

  private static final double JUMP = 0.1;
  private static final int PROBES = 8;
  private static final int PROBE_MILLIS = 100;

  /** A first stamp that is further from the present, in seconds, is not of LSL's clock. */
  private static final double FOREIGN = 30;

  final LslStream stream;
  private final DoubleSupplier now;
  private final Socket socket = new Socket();
  private DataInputStream in = new DataInputStream(InputStream.nullInputStream());
  private ByteOrder order = ByteOrder.LITTLE_ENDIAN;
  private double stamp;
  private double offset = Double.NaN;
  private double shift = Double.NaN;
  private double probed = Double.NEGATIVE_INFINITY;

  /** Samples without a jump between them, or one marker. The time is that of the last. */
  record Chunk(List<double[]> rows, String marker, double time) {}

  LslInlet(LslStream stream, DoubleSupplier now) {
    this.stream = stream;
    this.now = now;
  }

  /** The whole description, with its channels. */
  Element describe() throws IOException {
    try (Socket asking = new Socket()) {
      asking.connect(stream.data(), CONNECT_MILLIS);
      asking.setSoTimeout(CONNECT_MILLIS);
      asking.getOutputStream().write("LSL:fullinfo\r\n".getBytes(UTF_8));
      return XmlHeader.parse(new String(asking.getInputStream().readNBytes(LONGEST_HEADER), UTF_8));
    }
  }

  /** Subscribes. */
  void open() throws IOException {
    if (stream.channels() > Limits.CHANNELS) {
      throw new IOException("it has more than the limit of " + Limits.CHANNELS + " channels");
    }
    socket.connect(stream.data(), CONNECT_MILLIS);
    socket.setSoTimeout(CONNECT_MILLIS);
    socket.setKeepAlive(true);
    // While this side stalls, the outlet keeps six minutes.
    socket
        .getOutputStream()
        .write(
            String.join(
                    "\r\n",
                    "LSL:streamfeed/110 " + stream.uid(),
                    "Native-Byte-Order: 1234",
                    "Endian-Performance: 0",
                    "Has-IEEE754-Floats: 1",
                    "Supports-Subnormals: 1",
                    "Value-Size: " + stream.format().bytes,
                    "Data-Protocol-Version: 110",
                    "Max-Buffer-Length: " + (long) (360 * Math.max(100, stream.rate())),
                    "Max-Chunk-Length: 0",
                    "",
                    "")
                .getBytes(UTF_8));
    in = new DataInputStream(new BufferedInputStream(socket.getInputStream(), LslWire.DATAGRAM));
    String status = LslWire.line(in);
    if (!status.matches("LSL/1\\d\\d [12]\\d\\d.*")) {
      throw new IOException("it refuses to send");
    }
    Map<String, String> headers = LslWire.headers(in);
    if (!"110".equals(headers.get("data-protocol-version"))) {
      throw new IOException("it speaks another version of LSL's protocol than 1.10");
    }
    order =
        "4321".equals(headers.get("byte-order")) ? ByteOrder.BIG_ENDIAN : ByteOrder.LITTLE_ENDIAN;
    for (int test = 0; test < 2; test++) {
      readStamp();
      if (stamp != LslFormat.TEST_STAMP) {
        throw new IOException("its test samples are wrong");
      }
      if (stream.format() == LslFormat.STRING) {
        readTexts();
      } else {
        readNumbers();
      }
    }
    socket.setSoTimeout(0);
    probe();
  }

  /** Gives all that comes, until the connection fails or is closed. */
  void read(Consumer<Chunk> chunks) throws IOException {
    List<double[]> rows = new ArrayList<>();
    double time = 0;
    while (true) {
      double before = stamp;
      readStamp();
      if (!rows.isEmpty() && Math.abs(stamp - before) > JUMP + 1 / stream.rate()) {
        chunks.accept(new Chunk(rows, "", time));
        rows = new ArrayList<>();
      }
      time = hostTime();
      if (stream.isMarkers()) {
        chunks.accept(
            new Chunk(
                List.of(),
                stream.format() == LslFormat.STRING ? readTexts() : Numbers.plain(readNumbers()[0]),
                time));
        continue;
      }
      rows.add(readNumbers());
      // A sample that has come in part may never be completed, and must not hold back those before
      // it.
      if (in.available() <= Double.BYTES + stream.channels() * stream.format().bytes
          || rows.size() * stream.channels() >= MOST_VALUES) {
        chunks.accept(new Chunk(rows, "", time));
        rows = new ArrayList<>();
      }
    }
  }

  private double hostTime() throws IOException {
    if (now.getAsDouble() - probed > PROBING) {
      probe();
    }
    double late = now.getAsDouble() - (stamp - offset);
    if (Double.isNaN(shift) && !Double.isNaN(late)) {
      shift = Math.abs(late) > FOREIGN ? late : 0;
    }
    // Without an answer of its clock, the arrival is all there is.
    return Double.isFinite(late + shift) ? stamp - offset + shift : now.getAsDouble();
  }

  /** Takes the offset of the probe that came back soonest. */
  private void probe() throws IOException {
    probed = now.getAsDouble();
    try (DatagramSocket asking = LslWire.socketFor(List.of(stream.clock().getAddress()))) {
      asking.connect(stream.clock());
      asking.setSoTimeout(PROBE_MILLIS);
      double shortest = Double.POSITIVE_INFINITY;
      for (int number = 0; number < PROBES; number++) {
        double sent = now.getAsDouble();
        LslWire.send(asking, "LSL:timedata\r\n" + number + " " + sent + "\r\n", stream.clock());
        DatagramPacket answer = new DatagramPacket(new byte[256], 256);
        asking.receive(answer);
        double back = now.getAsDouble();
        double[] times =
            Pattern.compile("\\s+")
                .splitAsStream(LslWire.text(answer).strip())
                .mapToDouble(Cells::number)
                .toArray();
        if (times.length == 4
            && times[0] == number
            && back - sent - (times[3] - times[2]) < shortest) {
          shortest = back - sent - (times[3] - times[2]);
          offset = (times[2] - sent + times[3] - back) / 2;
        }
      }
    } catch (SocketTimeoutException | PortUnreachableException e) {
      // The last offset stands until the next try.
    }
  }

  private ByteBuffer take(int bytes) throws IOException {
    byte[] taken = in.readNBytes(bytes);
    if (taken.length < bytes) {
      throw new IOException("it has closed the connection");
    }
    return ByteBuffer.wrap(taken).order(order);
  }

  private void readStamp() throws IOException {
    int tag = take(1).get();
    if (tag != LslFormat.STAMPED && tag != LslFormat.NEXT_TIME) {
      throw new IOException("its data is out of line");
    }
    stamp =
        tag == LslFormat.STAMPED
            ? take(Double.BYTES).getDouble()
            : stamp + (stream.rate() > 0 ? 1 / stream.rate() : 0);
  }

  private double[] readNumbers() throws IOException {
    ByteBuffer bytes = take(stream.channels() * stream.format().bytes);
    double[] row = new double[stream.channels()];
    for (int channel = 0; channel < row.length; channel++) {
      double value = stream.format().read(bytes);
      row[channel] = Double.isInfinite(value) ? Double.NaN : value;
    }
    return row;
  }

  /** Those of all channels, with spaces between. */
  private String readTexts() throws IOException {
    StringJoiner texts = new StringJoiner(" ");
    for (int channel = 0; channel < stream.channels(); channel++) {
      long length =
          switch (take(1).get()) {
            case 1 -> take(1).get() & 0xff;
            case 2 -> take(2).getShort() & 0xffff;
            case 4 -> take(4).getInt() & 0xffffffffL;
            case 8 -> take(8).getLong();
            default -> -1;
          };
      if (length < 0 || length > LONGEST_TEXT - texts.length()) {
        throw new IOException("a marker is longer than the limit of " + LONGEST_TEXT + " bytes");
      }
      texts.add(UTF_8.decode(take((int) length)));
    }
    return texts.toString().strip();
  }

  @Override
  public void close() throws IOException {
    socket.close();
  }
}

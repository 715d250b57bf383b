package io.myolake.agent.internal.lsl;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.BufferedInputStream;
import java.io.Closeable;
import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import java.net.InetAddress;
import java.net.ServerSocket;
import java.net.Socket;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.time.Instant;
import java.util.List;
import java.util.Map;
import java.util.UUID;
import java.util.concurrent.ArrayBlockingQueue;
import java.util.concurrent.BlockingQueue;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.Executor;
import java.util.concurrent.RejectedExecutionException;
import java.util.concurrent.TimeUnit;
import java.util.stream.Collectors;

/**
 * One stream of floats or of texts that inlets may subscribe to. One that falls behind loses the
 * oldest samples.
 */
public final class LslOutlet implements Closeable {
  private static final int MOST_INLETS = 16;
  private static final int MOST_WAITING = 4096;
  private static final int GREETING_MILLIS = 5000;

  private final ServerSocket server;
  private final LslFormat format;
  private final int channels;
  private final String uid = UUID.randomUUID().toString();
  private final String head;
  private final String description;
  private final Executor threads;
  private final Map<Socket, BlockingQueue<byte[]>> inlets = new ConcurrentHashMap<>();

  /** {@code clock} is the port that answers probes. */
  LslOutlet(
      InetAddress host,
      int clock,
      String name,
      String type,
      LslFormat format,
      List<String> labels,
      Executor threads)
      throws IOException {
    this.format = format;
    this.threads = threads;
    channels = labels.size();
    server = new ServerSocket(0, MOST_INLETS, host);
    head =
        "<?xml version=\"1.0\"?>\n<info>"
            + element("name", name)
            + element("type", type)
            + element("channel_count", channels)
            + element("channel_format", format)
            + element("source_id", "myolake/" + name)
            + element("nominal_srate", 0)
            + element("version", "1.10")
            + element("created_at", LslServer.now())
            + element("uid", uid)
            + element("session_id", "default")
            + element("hostname", "myolake")
            + element("v4address", "")
            + element("v4data_port", server.getLocalPort())
            + element("v4service_port", clock)
            + element("v6address", "")
            + element("v6data_port", 0)
            + element("v6service_port", 0);
    description =
        labels.stream()
            .map(label -> "<channel>" + element("label", label) + "</channel>")
            .collect(Collectors.joining("", "<desc><channels>", "</channels></desc>"));
    threads.execute(this::accept);
  }

  private static String element(String name, Object value) {
    return "<"
        + name
        + ">"
        + value
            .toString()
            .replace("&", "&amp;")
            .replace("<", "&lt;")
            .replace(">", "&gt;")
            .replaceAll("\\p{Cntrl}", " ")
        + "</"
        + name
        + ">";
  }

  /** Its description without the channels. */
  String brief() {
    return head + "<desc/></info>\n";
  }

  private void accept() {
    try {
      while (true) {
        Socket socket = server.accept();
        if (inlets.size() < MOST_INLETS) {
          BlockingQueue<byte[]> waiting = new ArrayBlockingQueue<>(MOST_WAITING);
          inlets.put(socket, waiting);
          threads.execute(() -> serve(socket, waiting));
        } else {
          socket.close();
        }
      }
    } catch (IOException | RejectedExecutionException e) {
      // It has been closed.
    }
  }

  private void serve(Socket socket, BlockingQueue<byte[]> waiting) {
    try (socket) {
      socket.setSoTimeout(GREETING_MILLIS);
      socket.setTcpNoDelay(true);
      InputStream in = new BufferedInputStream(socket.getInputStream());
      OutputStream out = socket.getOutputStream();
      String request = LslWire.line(in);
      if (request.equals("LSL:fullinfo")) {
        out.write((head + description + "</info>\n").getBytes(UTF_8));
      } else if (request.matches("LSL:streamfeed/1[1-9]\\d( " + uid + ")?")) {
        LslWire.headers(in);
        out.write(
            ("LSL/110 200 OK\r\nUID: "
                    + uid
                    + "\r\nByte-Order: 1234\r\nSuppress-Subnormals: 0\r\nData-Protocol-Version: 110\r\n\r\n")
                .getBytes(UTF_8));
        out.write(test(4));
        out.write(test(2));
        while (!server.isClosed()) {
          byte[] sample = waiting.poll(1, TimeUnit.SECONDS);
          if (sample != null) {
            out.write(sample);
          }
        }
      } else {
        out.write("LSL/110 404 Not found\r\n\r\n".getBytes(UTF_8));
      }
    } catch (IOException | InterruptedException e) {
      // That inlet has gone, or the server is closing.
    } finally {
      inlets.remove(socket);
    }
  }

  /** A sample whose values the protocol fixes. */
  private byte[] test(int first) {
    float[] values = new float[channels];
    for (int channel = 0; channel < channels; channel++) {
      values[channel] = (channel + first) * (channel % 2 == 0 ? 1f : -1f);
    }
    return format == LslFormat.STRING
        ? sample(LslFormat.TEST_STAMP, "10")
        : sample(LslFormat.TEST_STAMP, values);
  }

  private static ByteBuffer stamped(double stamp, byte[] sample) {
    return ByteBuffer.wrap(sample)
        .order(ByteOrder.LITTLE_ENDIAN)
        .put((byte) LslFormat.STAMPED)
        .putDouble(stamp);
  }

  private static byte[] sample(double stamp, float[] values) {
    byte[] sample = new byte[1 + Double.BYTES + Float.BYTES * values.length];
    stamped(stamp, sample).asFloatBuffer().put(values);
    return sample;
  }

  private static byte[] sample(double stamp, String text) {
    byte[] bytes = text.getBytes(UTF_8);
    byte[] sample = new byte[2 + Double.BYTES + Integer.BYTES + bytes.length];
    stamped(stamp, sample).put((byte) Integer.BYTES).putInt(bytes.length).put(bytes);
    return sample;
  }

  /** Sends a value for each channel. */
  public void push(Instant time, float[] values) {
    push(sample(LslServer.stamp(time), values));
  }

  /** Sends a text. */
  public void push(Instant time, String text) {
    push(sample(LslServer.stamp(time), text));
  }

  private void push(byte[] sample) {
    for (BlockingQueue<byte[]> waiting : inlets.values()) {
      while (!waiting.offer(sample)) {
        waiting.poll();
      }
    }
  }

  @Override
  public void close() throws IOException {
    server.close();
    for (Socket socket : inlets.keySet()) {
      socket.close();
    }
  }
}

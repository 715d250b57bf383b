package io.myolake.agent.internal.lsl;

import io.myolake.agent.internal.XmlHeader;
import io.myolake.schemas.Micros;
import java.io.Closeable;
import java.io.IOException;
import java.net.BindException;
import java.net.DatagramPacket;
import java.net.DatagramSocket;
import java.net.InetAddress;
import java.net.InetSocketAddress;
import java.time.Instant;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.regex.Pattern;
import javax.xml.xpath.XPathExpressionException;
import javax.xml.xpath.XPathFactory;

/** Answers the queries and the clock probes for some outlets. */
public final class LslServer implements Closeable {
  /** A query is a condition of XPath. One of nested conditions could take hours. */
  private static final Pattern QUERY =
      Pattern.compile("(?:'[^']*'|\"[^\"]*\"|[^\\[\\]'\"]){1,500}+");

  private final InetAddress host;
  private final List<DatagramSocket> sockets = new ArrayList<>();
  private final List<LslOutlet> outlets = new CopyOnWriteArrayList<>();
  private final ExecutorService threads =
      Executors.newCachedThreadPool(
          task -> {
            Thread thread = new Thread(task, "lsl");
            thread.setDaemon(true);
            return thread;
          });

  /**
   * Listens at [HOST][:PORT], which other outlets may share, and at a port of its own above that.
   */
  public LslServer(String address) throws IOException {
    InetSocketAddress shared = LslWire.address("--lsl", address);
    host = shared.getAddress();
    for (int above = 1; sockets.isEmpty(); above++) {
      try {
        sockets.add(new DatagramSocket(shared.getPort() + above, host));
      } catch (BindException e) {
        if (above == LslWire.PORTS) {
          throw new IOException("Cannot serve LSL at " + shared + ": " + e.getMessage(), e);
        }
      }
    }
    DatagramSocket common = new DatagramSocket(null);
    try {
      common.setReuseAddress(true);
      common.bind(shared);
      sockets.add(common);
    } catch (BindException e) {
      // An inlet that lists this computer among its known peers still finds the other port.
      common.close();
    }
    sockets.forEach(socket -> threads.execute(() -> answer(socket)));
  }

  /** The clock of LSL, in seconds. */
  static double now() {
    return (double) System.nanoTime() / 1e9;
  }

  static double stamp(Instant time) {
    return now() + (double) (Micros.of(time) - Micros.of(Instant.now())) / 1e6;
  }

  /** A new stream with a float for each label. */
  public LslOutlet numbers(String name, String type, List<String> labels) throws IOException {
    return add(name, type, LslFormat.FLOAT32, labels);
  }

  /** A new stream of one text. */
  public LslOutlet texts(String name, String type, String label) throws IOException {
    return add(name, type, LslFormat.STRING, List.of(label));
  }

  private LslOutlet add(String name, String type, LslFormat format, List<String> labels)
      throws IOException {
    LslOutlet outlet =
        new LslOutlet(host, sockets.get(0).getLocalPort(), name, type, format, labels, threads);
    outlets.add(outlet);
    return outlet;
  }

  /** Ends one of its streams. */
  public void remove(LslOutlet outlet) throws IOException {
    outlets.remove(outlet);
    outlet.close();
  }

  private void answer(DatagramSocket socket) {
    byte[] room = new byte[LslWire.DATAGRAM];
    while (!socket.isClosed()) {
      try {
        DatagramPacket packet = new DatagramPacket(room, room.length);
        socket.receive(packet);
        double received = now();
        List<String> lines = LslWire.text(packet).lines().map(String::strip).toList();
        if (lines.size() >= 2 && lines.get(0).equals("LSL:timedata")) {
          LslWire.send(
              socket, " " + lines.get(1) + " " + received + " " + now(), packet.getSocketAddress());
        } else if (lines.size() >= 3
            && lines.get(0).equals("LSL:shortinfo")
            && lines.get(2).matches("\\d{1,5} \\S+")
            && QUERY.matcher(lines.get(1)).matches()) {
          String[] reply = lines.get(2).split(" ", 2);
          for (LslOutlet outlet : outlets) {
            if (matches(outlet, lines.get(1))) {
              LslWire.send(
                  socket,
                  reply[1] + "\r\n" + outlet.brief(),
                  new InetSocketAddress(packet.getAddress(), Integer.parseInt(reply[0])));
            }
          }
        }
      } catch (IOException | XPathExpressionException | IllegalArgumentException e) {
        // A request that makes no sense gets no answer.
      }
    }
  }

  private static boolean matches(LslOutlet outlet, String query)
      throws IOException, XPathExpressionException {
    return XPathFactory.newDefaultInstance()
        .newXPath()
        .evaluateExpression(
            "boolean(self::info[" + query + "])", XmlHeader.parse(outlet.brief()), Boolean.class);
  }

  @Override
  public void close() throws IOException {
    sockets.forEach(DatagramSocket::close);
    for (LslOutlet outlet : outlets) {
      outlet.close();
    }
    threads.shutdownNow();
  }
}

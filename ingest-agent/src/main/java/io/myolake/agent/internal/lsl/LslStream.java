package io.myolake.agent.internal.lsl;

import io.myolake.agent.internal.XmlHeader;
import io.myolake.settings.Numbers;
import java.io.IOException;
import java.net.DatagramPacket;
import java.net.DatagramSocket;
import java.net.InetAddress;
import java.net.InetSocketAddress;
import java.net.SocketTimeoutException;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.ThreadLocalRandom;
import java.util.function.UnaryOperator;
import org.w3c.dom.Element;

/**
 * An outlet, as it answers a query.
 *
 * @param source stays the same when the outlet is started again, and {@code uid} does not
 * @param rate 0 if it has none
 * @param data on the computer that has answered, as is {@code clock}
 */
record LslStream(
    String name,
    String type,
    String source,
    String uid,
    int channels,
    LslFormat format,
    double rate,
    InetSocketAddress data,
    InetSocketAddress clock) {
  private static final int WAIT_MILLIS = 250;
  private static final int MOST = 256;

  /** Asks each host's ports, and gives those that answer within a moment, by name. */
  static List<LslStream> find(List<InetSocketAddress> hosts) throws IOException {
    Map<String, LslStream> found = new HashMap<>();
    try (DatagramSocket socket =
        LslWire.socketFor(hosts.stream().map(InetSocketAddress::getAddress).toList())) {
      String id = Long.toUnsignedString(ThreadLocalRandom.current().nextLong());
      for (InetSocketAddress host : hosts) {
        for (int above = 0; above <= LslWire.PORTS; above++) {
          LslWire.send(
              socket,
              "LSL:shortinfo\r\nsession_id='default'\r\n"
                  + socket.getLocalPort()
                  + " "
                  + id
                  + "\r\n",
              new InetSocketAddress(host.getAddress(), host.getPort() + above));
        }
      }
      socket.setSoTimeout(WAIT_MILLIS);
      byte[] room = new byte[LslWire.DATAGRAM];
      for (int answers = 0; answers < 4 * MOST && found.size() < MOST; answers++) {
        DatagramPacket packet = new DatagramPacket(room, room.length);
        try {
          socket.receive(packet);
        } catch (SocketTimeoutException e) {
          break;
        }
        String[] answer = LslWire.text(packet).split("\r\n", 2);
        if (answer.length == 2 && answer[0].equals(id)) {
          of(answer[1], packet.getAddress())
              .ifPresent(stream -> found.putIfAbsent(stream.uid, stream));
        }
      }
    }
    return found.values().stream().sorted(Comparator.comparing(LslStream::key)).toList();
  }

  /** Empty for an answer that describes no stream. */
  private static Optional<LslStream> of(String xml, InetAddress host) {
    try {
      Element info = XmlHeader.parse(xml);
      UnaryOperator<String> text = child -> XmlHeader.text(info, child);
      LslStream stream =
          new LslStream(
              text.apply("name"),
              text.apply("type"),
              text.apply("source_id").isEmpty() ? text.apply("hostname") : text.apply("source_id"),
              text.apply("uid"),
              Integer.parseInt(text.apply("channel_count")),
              LslFormat.named(text.apply("channel_format")),
              Double.parseDouble(text.apply("nominal_srate")),
              new InetSocketAddress(host, Integer.parseInt(text.apply("v4data_port"))),
              new InetSocketAddress(host, Integer.parseInt(text.apply("v4service_port"))));
      return Optional.of(stream).filter(each -> each.channels > 0 && each.uid.matches("\\S+"));
    } catch (IOException | IllegalArgumentException e) {
      return Optional.empty();
    }
  }

  /** Tells it from the others, across its restarts. */
  String key() {
    return name + "\n" + source;
  }

  boolean isMarkers() {
    return format == LslFormat.STRING || (rate == 0 && channels == 1);
  }

  @Override
  public String toString() {
    return name
        + ": "
        + type
        + ", "
        + channels
        + " × "
        + format
        + (rate > 0 ? " at " + Numbers.plain(rate) + " Hz" : "")
        + ", from "
        + data.getAddress().getHostAddress();
  }
}

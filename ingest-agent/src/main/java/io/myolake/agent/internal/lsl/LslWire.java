package io.myolake.agent.internal.lsl;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.InputStream;
import java.net.DatagramPacket;
import java.net.DatagramSocket;
import java.net.InetAddress;
import java.net.InetSocketAddress;
import java.net.SocketAddress;
import java.util.HashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** What both sides of the protocol need. */
final class LslWire {
  /** Queries go to this port, and outlets take their own from the ones above it. */
  static final int PORT = 16_571;

  static final int PORTS = 32;
  static final int DATAGRAM = 1 << 16;
  private static final int LONGEST_LINE = 4096;
  private static final int MOST_HEADERS = 100;
  private static final Pattern ADDRESS = Pattern.compile("([\\w.-]*)(?::(\\d{1,5}))?");

  private LslWire() {}

  /** Reads [HOST][:PORT]. */
  static InetSocketAddress address(String flag, String text) {
    Matcher parts = ADDRESS.matcher(text.strip());
    int port =
        !parts.matches() ? 0 : parts.group(2) == null ? PORT : Integer.parseInt(parts.group(2));
    if (port < 1 || port + PORTS > 0xffff) {
      throw new IllegalArgumentException(
          "Invalid " + flag + " " + text + ": write HOST, HOST:PORT or :PORT");
    }
    InetSocketAddress address =
        new InetSocketAddress(parts.group(1).isEmpty() ? "127.0.0.1" : parts.group(1), port);
    if (address.isUnresolved()) {
      throw new IllegalArgumentException(
          "Invalid " + flag + " " + text + ": that host is not known");
    }
    return address;
  }

  /** A socket that only this computer can reach, unless it must talk to another. */
  static DatagramSocket socketFor(List<InetAddress> peers) throws IOException {
    boolean local = peers.stream().allMatch(InetAddress::isLoopbackAddress);
    DatagramSocket socket = new DatagramSocket(0, local ? InetAddress.getLoopbackAddress() : null);
    socket.setBroadcast(!local);
    return socket;
  }

  static void send(DatagramSocket socket, String text, SocketAddress to) throws IOException {
    byte[] bytes = text.getBytes(UTF_8);
    socket.send(new DatagramPacket(bytes, bytes.length, to));
  }

  static String text(DatagramPacket packet) {
    return new String(packet.getData(), 0, packet.getLength(), UTF_8);
  }

  static String line(InputStream in) throws IOException {
    ByteArrayOutputStream line = new ByteArrayOutputStream();
    for (int next = in.read(); next != '\n'; next = in.read()) {
      if (next < 0 || line.size() == LONGEST_LINE) {
        throw new IOException(
            next < 0 ? "it has closed the connection" : "it sends a line that is too long");
      }
      line.write(next);
    }
    return line.toString(UTF_8).strip();
  }

  /** The lines up to an empty one, by their names in lower case. */
  static Map<String, String> headers(InputStream in) throws IOException {
    Map<String, String> headers = new HashMap<>();
    int count = 0;
    for (String line = line(in); !line.isEmpty(); line = line(in)) {
      if (++count > MOST_HEADERS) {
        throw new IOException("it sends too many headers");
      }
      String[] parts = line.split(":", 2);
      headers.put(parts[0].strip().toLowerCase(Locale.ROOT), parts[parts.length - 1].strip());
    }
    return headers;
  }
}

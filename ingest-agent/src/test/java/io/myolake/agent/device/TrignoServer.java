package io.myolake.agent.device;

import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import java.io.BufferedReader;
import java.io.Closeable;
import java.io.IOException;
import java.io.InputStreamReader;
import java.net.BindException;
import java.net.InetAddress;
import java.net.ServerSocket;
import java.net.Socket;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;

/** The Trigno Control Utility with two sensors, of which the second has motion. */
final class TrignoServer implements Closeable {
  private final List<ServerSocket> servers = new ArrayList<>();
  int calls;

  /** Answers in place of the usual ones. */
  final Map<String, String> answers = new HashMap<>(Map.of("START", "OK"));

  /** One client's three connections, once it has said START. */
  record Call(Socket control, BufferedReader commands, Socket emg, Socket aux)
      implements Closeable {
    void send(int frames) throws IOException {
      ByteBuffer motion = ByteBuffer.allocate(2 * 576).order(ByteOrder.LITTLE_ENDIAN);
      IntStream.range(0, 2 * 144).forEach(i -> motion.putFloat(i % 144));
      for (int frame = 0; frame < frames; frame++) {
        aux.getOutputStream().write(motion.array());
        emg.getOutputStream().write(TrignoServer.emg(frame));
      }
    }

    @Override
    public void close() throws IOException {
      try (control;
          emg) {
        aux.close();
      }
    }
  }

  static byte[] emg(int frame) {
    ByteBuffer out = ByteBuffer.allocate(26 * 64).order(ByteOrder.LITTLE_ENDIAN);
    IntStream.range(0, 26 * 16)
        .forEach(
            i ->
                out.putFloat(
                    i % 16 == 1 || i % 16 == 4
                        ? Emulator.value(26L * frame + i / 16, i % 16) * 1e-5f
                        : 0));
    return out.array();
  }

  /** Looks for three free ports at the right distances. */
  static TrignoServer start() throws IOException {
    while (true) {
      TrignoServer server = new TrignoServer();
      try {
        for (int above : new int[] {0, 3, 4}) {
          server.servers.add(
              new ServerSocket(
                  above == 0 ? 0 : server.port() + above, 1, InetAddress.getLoopbackAddress()));
          server.servers.get(server.servers.size() - 1).setSoTimeout(30_000);
        }
        return server;
      } catch (BindException e) {
        server.close();
      }
    }
  }

  int port() {
    return servers.get(0).getLocalPort();
  }

  static String answer(String command) {
    String[] words = command.split(" ");
    if (!words[0].equals("SENSOR")) {
      return Map.of(
              "ENDIAN LITTLE",
              "OK",
              "FRAME INTERVAL?",
              "0.0135",
              "MAX SAMPLES EMG?",
              "26",
              "MAX SAMPLES AUX?",
              "2")
          .getOrDefault(command, "INVALID COMMAND");
    }
    return switch (words[2]) {
      case "PAIRED?" -> words[1].matches("[259]") ? "YES" : "NO";
      case "ACTIVE?" -> words[1].equals("9") ? "NO" : "YES";
      case "STARTINDEX?" -> words[1];
      case "EMGCHANNELCOUNT?" -> "1";
      case "AUXCHANNELCOUNT?" -> words[1].equals("5") ? "6" : "0";
      case "CHANNEL" ->
          words[3].equals("1") ? "Volts" : words[3].matches("[234]") ? "g" : "\u00b0/s";
      default -> "INVALID COMMAND";
    };
  }

  Call accept() throws IOException {
    Socket control = servers.get(0).accept();
    control.setSoTimeout(30_000);
    calls++;
    BufferedReader commands =
        new BufferedReader(new InputStreamReader(control.getInputStream(), UTF_8));
    control
        .getOutputStream()
        .write("Delsys Trigno System Digital Protocol Version 3.6.0 \r\n\r\n".getBytes(UTF_8));
    while (true) {
      String command = commands.readLine();
      assertThat(commands.readLine()).isEmpty();
      control
          .getOutputStream()
          .write(
              (answers.getOrDefault(command, answer(command)) + "\r\n\r\n").getBytes(ISO_8859_1));
      if (command.equals("START")) {
        return new Call(control, commands, servers.get(1).accept(), servers.get(2).accept());
      }
    }
  }

  @Override
  public void close() throws IOException {
    for (ServerSocket server : servers) {
      server.close();
    }
  }
}

package io.myolake.infra;

import io.myolake.settings.Address;
import java.io.IOException;
import java.net.BindException;
import java.net.InetAddress;
import java.net.InetSocketAddress;
import java.net.ServerSocket;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.ThreadLocalRandom;

/** Finds ports of 127.0.0.1. */
final class Ports {
  /**
   * Below those that systems give to outgoing connections. One of these could take a port before
   * Kafka binds it, and Kafka then ends the process.
   */
  private static final int FIRST = 20_000;

  private static final int END = 32_768;
  private static final int TRIES = 100;

  private Ports() {}

  /** Different ones that are free now. */
  static int[] free(int count) throws IOException {
    List<ServerSocket> sockets = new ArrayList<>();
    try {
      while (sockets.size() < count) {
        sockets.add(take());
      }
      return sockets.stream().mapToInt(ServerSocket::getLocalPort).toArray();
    } finally {
      for (ServerSocket socket : sockets) {
        socket.close();
      }
    }
  }

  private static ServerSocket take() throws IOException {
    for (int tries = 1; ; tries++) {
      try {
        return new ServerSocket(
            ThreadLocalRandom.current().nextInt(FIRST, END), 1, InetAddress.getLoopbackAddress());
      } catch (BindException e) {
        if (tries == TRIES) {
          throw new IOException("Cannot find a free port from " + FIRST + " to " + END, e);
        }
      }
    }
  }

  /** Fails if something listens there, or if the address is not this computer's. */
  static void checkFree(Address address, String what) throws IOException {
    try (ServerSocket socket = new ServerSocket()) {
      socket.bind(new InetSocketAddress(address.host(), address.port()));
    } catch (IOException e) {
      throw new IOException("Cannot start " + what + " on " + address + ": " + e.getMessage(), e);
    }
  }
}

package io.myolake.cli;

import java.io.Closeable;
import java.io.IOException;
import java.net.InetAddress;
import java.net.ServerSocket;
import java.net.Socket;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;

/** Passes connections from one port of loopback to another, and can be pulled out. */
final class Cable implements Closeable {
  private final ServerSocket server = new ServerSocket(0, 200, InetAddress.getLoopbackAddress());
  private final ExecutorService threads = Executors.newCachedThreadPool();
  private final Set<Socket> sockets = ConcurrentHashMap.newKeySet();
  private volatile boolean pulled;

  Cable(int target) throws IOException {
    threads.submit(
        () -> {
          while (true) {
            Socket near = server.accept();
            threads.submit(() -> join(near, target));
          }
        });
  }

  private Object join(Socket near, int target) throws IOException {
    try (near;
        Socket far = new Socket(InetAddress.getLoopbackAddress(), target)) {
      sockets.add(near);
      near.setTcpNoDelay(true);
      far.setTcpNoDelay(true);
      if (pulled) {
        return 0;
      }
      threads.submit(
          () -> {
            try (far) {
              return near.getInputStream().transferTo(far.getOutputStream());
            }
          });
      return far.getInputStream().transferTo(near.getOutputStream());
    } finally {
      sockets.remove(near);
    }
  }

  int port() {
    return server.getLocalPort();
  }

  void pull() throws IOException {
    pulled = true;
    for (Socket socket : sockets) {
      socket.close();
    }
  }

  void plugIn() {
    pulled = false;
  }

  @Override
  public void close() throws IOException {
    server.close();
    pull();
    threads.shutdownNow();
  }
}

package io.myolake.benchmarks.faults;

import static java.nio.charset.StandardCharsets.ISO_8859_1;

import java.io.Closeable;
import java.io.IOException;
import java.net.InetAddress;
import java.net.ServerSocket;
import java.net.Socket;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/**
 * Passes connections on to a PostgreSQL. While it is told to, it lets each of Iceberg's commits
 * through, and then ends the connection in place of the answer.
 */
public final class LostAnswers implements Closeable {
  /** Only a commit sends such a name, and the new one comes first. */
  private static final Pattern COMMIT = Pattern.compile("[0-9a-f-]{36}\\.metadata\\.json");

  private final ServerSocket server = new ServerSocket(0, 200, InetAddress.getLoopbackAddress());
  private final ExecutorService threads = Executors.newCachedThreadPool();
  private final Set<String> lost = ConcurrentHashMap.newKeySet();
  private volatile boolean losing;

  /** It loses none yet. */
  public LostAnswers(int target) throws IOException {
    inBackground(
        () -> {
          while (true) {
            Socket near = server.accept();
            inBackground(() -> join(near, target));
          }
        });
  }

  private interface Passing {
    void run() throws IOException;
  }

  private void inBackground(Passing passing) {
    threads.execute(
        () -> {
          try {
            passing.run();
          } catch (IOException e) {
            // One end has closed its connection.
          }
        });
  }

  private void join(Socket near, int target) throws IOException {
    try (near;
        Socket far = new Socket(InetAddress.getLoopbackAddress(), target)) {
      near.setTcpNoDelay(true);
      far.setTcpNoDelay(true);
      AtomicBoolean cut = new AtomicBoolean();
      inBackground(
          () -> {
            try (far) {
              byte[] request = new byte[1 << 16];
              for (int count = near.getInputStream().read(request);
                  count > 0;
                  count = near.getInputStream().read(request)) {
                Matcher commit = COMMIT.matcher(new String(request, 0, count, ISO_8859_1));
                if (losing && commit.find() && lost.add(commit.group())) {
                  cut.set(true);
                }
                far.getOutputStream().write(request, 0, count);
              }
            }
          });
      byte[] answer = new byte[1 << 16];
      for (int count = far.getInputStream().read(answer);
          count > 0 && !cut.get();
          count = far.getInputStream().read(answer)) {
        near.getOutputStream().write(answer, 0, count);
      }
    }
  }

  /** The port to connect to. */
  public int port() {
    return server.getLocalPort();
  }

  /** Loses the first answer to each commit from now on. */
  public void lose() {
    losing = true;
  }

  /** Ends that. */
  public void deliver() {
    losing = false;
  }

  /** How many it has lost. */
  public int count() {
    return lost.size();
  }

  @Override
  public void close() throws IOException {
    server.close();
    threads.shutdownNow();
  }
}

package io.myolake.agent.command;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.BufferedInputStream;
import java.io.ByteArrayOutputStream;
import java.io.Closeable;
import java.io.IOException;
import java.io.InputStream;
import java.net.StandardProtocolFamily;
import java.net.UnixDomainSocketAddress;
import java.nio.channels.Channels;
import java.nio.channels.ServerSocketChannel;
import java.nio.channels.SocketChannel;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.attribute.PosixFilePermissions;
import java.util.Objects;
import java.util.concurrent.atomic.AtomicInteger;
import org.jspecify.annotations.Nullable;

/**
 * A Unix socket in the spool's folder, which only its owner may use. It answers each line with one.
 */
final class ControlSocket implements Closeable {
  private static final int LONGEST_LINE = 8192;
  private static final int MOST_CALLERS = 16;

  private final Path file;
  private final ServerSocketChannel server;
  private final AtomicInteger callers = new AtomicInteger();

  /**
   * The caller holds the spool's lock, so a socket that is there has been left by a killed agent.
   */
  ControlSocket(Path spool, Orders orders) throws IOException {
    file = socket(spool);
    Files.deleteIfExists(file);
    server = ServerSocketChannel.open(StandardProtocolFamily.UNIX);
    try {
      server.bind(UnixDomainSocketAddress.of(file));
      if (file.getFileSystem().supportedFileAttributeViews().contains("posix")) {
        Files.setPosixFilePermissions(file, PosixFilePermissions.fromString("rw-------"));
      }
    } catch (IOException e) {
      server.close();
      throw e;
    }
    DaemonThreads.start(
        "control",
        () -> {
          while (true) {
            SocketChannel caller = server.accept();
            if (callers.get() == MOST_CALLERS) {
              caller.close();
            } else {
              callers.incrementAndGet();
              DaemonThreads.start("caller", () -> serve(caller, orders));
            }
          }
        });
  }

  /** A socket's path may have only some 100 bytes, so the shorter way to it is taken. */
  private static Path socket(Path spool) {
    Path absolute = spool.resolve("control").toAbsolutePath().normalize();
    Path here = Path.of("").toAbsolutePath();
    return absolute.startsWith(here) ? here.relativize(absolute) : absolute;
  }

  private void serve(SocketChannel caller, Orders orders) throws IOException {
    try (caller) {
      InputStream in = new BufferedInputStream(Channels.newInputStream(caller));
      for (String line = line(in); line != null; line = line(in)) {
        Channels.newOutputStream(caller).write((orders.obey(line) + "\n").getBytes(UTF_8));
      }
    } finally {
      callers.decrementAndGet();
    }
  }

  /** The next line, cut at a limit that is past that of any text in it; null at the end. */
  static @Nullable String line(InputStream in) throws IOException {
    ByteArrayOutputStream line = new ByteArrayOutputStream();
    int next = in.read();
    for (; next >= 0 && next != '\n'; next = in.read()) {
      if (line.size() < LONGEST_LINE) {
        line.write(next);
      }
    }
    return next < 0 && line.size() == 0 ? null : line.toString(UTF_8);
  }

  /** Gives a line to the agent that has a spool, and returns its answer. */
  static String call(Path spool, String line) throws IOException {
    try (SocketChannel agent = SocketChannel.open(UnixDomainSocketAddress.of(socket(spool)))) {
      Channels.newOutputStream(agent).write((line.replace('\n', ' ') + "\n").getBytes(UTF_8));
      return Objects.toString(
          line(Channels.newInputStream(agent)), "error: The agent gave no answer");
    } catch (IOException e) {
      throw new IOException(
          "Cannot reach an agent with the spool "
              + spool
              + ": is one running, and with this --home or --spool?",
          e);
    }
  }

  @Override
  public void close() throws IOException {
    server.close();
    Files.deleteIfExists(file);
  }
}

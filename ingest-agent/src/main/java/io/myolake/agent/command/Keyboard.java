package io.myolake.agent.command;

import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static java.nio.charset.StandardCharsets.UTF_8;

import io.myolake.agent.live.Messages;
import java.io.Closeable;
import java.io.IOException;
import java.io.InputStream;
import java.io.InputStreamReader;
import java.io.Reader;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** Takes orders from standard input. On a terminal, a gesture's key needs no Enter. */
final class Keyboard implements Closeable {
  private static final int DELETE = 0x7f;

  private final boolean instant;

  Keyboard(InputStream in, Orders orders, Messages messages) {
    boolean terminal = isTerminal();
    boolean listens = !terminal || isInForeground();
    instant = terminal && listens && orders.isKey('1') && stty("-icanon", "-echo", "min", "1");
    if (listens) {
      DaemonThreads.start(
          "keyboard",
          () -> {
            Reader keys = new InputStreamReader(in, UTF_8);
            for (String line;
                (line = instant ? typed(keys, orders) : ControlSocket.line(in)) != null; ) {
              if (!line.isBlank()) {
                messages.say(orders.obey(line));
              }
            }
          });
    }
  }

  /**
   * A key that is an order, or else a line. The terminal then leaves echo and backspace to this.
   */
  private static @Nullable String typed(Reader keys, Orders orders) throws IOException {
    StringBuilder line = new StringBuilder();
    for (int key = keys.read(); key >= 0; key = keys.read()) {
      if (line.isEmpty() && orders.isKey(key)) {
        return String.valueOf((char) key);
      }
      if (key == '\n') {
        System.err.println();
        return line.toString();
      }
      if ((key == DELETE || key == '\b') && !line.isEmpty()) {
        line.setLength(line.offsetByCodePoints(line.length(), -1));
        System.err.print("\b \b");
      } else if (!Character.isISOControl(key)) {
        line.append((char) key);
        System.err.print((char) key);
      }
    }
    return null;
  }

  @SuppressWarnings(
      "SystemConsoleNull") // If it errs, stty fails, and lines are read as from a pipe.
  private static boolean isTerminal() {
    try {
      return Path.of("/proc/self/fd/0").toRealPath().toString().matches("/dev/(pts/|tty).*");
    } catch (IOException e) {
      return System.console() != null;
    }
  }

  /**
   * The system halts a program in the background that reads its terminal, and the recording with
   * it.
   */
  private static boolean isInForeground() {
    try {
      String[] fields =
          Files.readString(Path.of("/proc/self/stat"), ISO_8859_1)
              .replaceFirst("(?s).*\\) ", "")
              .split(" ", -1);
      return fields[2].equals(fields[5]);
    } catch (IOException e) {
      return true;
    }
  }

  private static boolean stty(String... settings) {
    try {
      return new ProcessBuilder(Stream.concat(Stream.of("stty"), Stream.of(settings)).toList())
              .redirectInput(ProcessBuilder.Redirect.INHERIT)
              .start()
              .onExit()
              .join()
              .exitValue()
          == 0;
    } catch (IOException e) {
      return false;
    }
  }

  @Override
  public void close() {
    if (instant) {
      stty("icanon", "echo");
    }
  }
}

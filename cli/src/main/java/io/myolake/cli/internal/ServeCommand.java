package io.myolake.cli.internal;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.myolake.cli.internal.json.GivenJson;
import java.io.BufferedOutputStream;
import java.io.BufferedReader;
import java.io.DataOutputStream;
import java.io.IOException;
import java.io.InputStream;
import java.io.InputStreamReader;
import java.io.OutputStream;
import java.io.OutputStreamWriter;
import java.io.PrintWriter;
import java.util.List;
import java.util.concurrent.BlockingQueue;
import java.util.concurrent.Callable;
import java.util.concurrent.LinkedBlockingQueue;
import picocli.CommandLine.Command;
import picocli.CommandLine.ExitCode;
import picocli.CommandLine.ParentCommand;

/**
 * Runs one command after another in this process, so that the Python package pays for Java's start
 * only once.
 *
 * <p>Each line of standard input is a command's words as a list of JSON. The answer is frames: a
 * letter, a length of 32 bits with the highest first, and so many bytes. D has standard output and
 * M standard error, and X ends the answer with the exit code as text. The first frame of all is V,
 * with the version of this protocol.
 */
@Command(name = "serve", hidden = true, description = "Answer the Python package.")
@SuppressWarnings("NullAway.Init") // picocli sets the fields.
final class ServeCommand implements Callable<Integer> {
  private static final String VERSION = "1";

  @ParentCommand RootCommand myolake;

  @Override
  public Integer call() throws IOException, InterruptedException {
    // Its commands' messages go to a program, whatever this process has for a terminal.
    System.clearProperty("myolake.terminal");
    BlockingQueue<String> requests = new LinkedBlockingQueue<>();
    Thread reader = new Thread(() -> listen(requests), "myolake-requests");
    reader.setDaemon(true);
    reader.start();
    DataOutputStream out = new DataOutputStream(myolake.bytes());
    send(out, 'V', VERSION);
    while (true) {
      List<String> words = GivenJson.words(requests.take());
      int status =
          RootCommand.execute(
              InputStream.nullInputStream(),
              new BufferedOutputStream(new Frames(out, 'D'), 1 << 16),
              new PrintWriter(new OutputStreamWriter(new Frames(out, 'M'), UTF_8), true),
              words.toArray(String[]::new));
      send(out, 'X', String.valueOf(status));
    }
  }

  /**
   * The input ends when the caller does, however that dies. So this ends too, even in the middle of
   * a command, as if it were killed.
   */
  private void listen(BlockingQueue<String> requests) {
    try {
      new BufferedReader(new InputStreamReader(myolake.in(), UTF_8)).lines().forEach(requests::add);
    } finally {
      System.exit(ExitCode.OK);
    }
  }

  private static void send(DataOutputStream out, char kind, String text) throws IOException {
    new Frames(out, kind).write(text.getBytes(UTF_8));
  }

  /** Makes a frame of each write. */
  private static final class Frames extends OutputStream {
    private final DataOutputStream out;
    private final char kind;

    Frames(DataOutputStream out, char kind) {
      this.out = out;
      this.kind = kind;
    }

    @Override
    public void write(int value) throws IOException {
      write(new byte[] {(byte) value});
    }

    @Override
    public void write(byte[] bytes, int from, int length) throws IOException {
      synchronized (out) {
        out.writeByte(kind);
        out.writeInt(length);
        out.write(bytes, from, length);
        out.flush();
      }
    }
  }
}

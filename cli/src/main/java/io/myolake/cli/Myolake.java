package io.myolake.cli;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.myolake.cli.internal.RootCommand;
import java.io.BufferedOutputStream;
import java.io.FileDescriptor;
import java.io.FileOutputStream;
import java.io.OutputStream;
import java.io.OutputStreamWriter;
import java.io.PrintWriter;
import java.util.Locale;

/** The command. */
public final class Myolake {
  private Myolake() {}

  /** Exits with 0 for success, 1 for a failure and 2 for a wrong call. */
  public static void main(String[] args) {
    Locale.setDefault(Locale.ROOT);
    OutputStream out = new BufferedOutputStream(new FileOutputStream(FileDescriptor.out), 1 << 16);
    System.exit(
        RootCommand.execute(
            System.in,
            out,
            new PrintWriter(new OutputStreamWriter(System.err, UTF_8), true),
            args));
  }
}

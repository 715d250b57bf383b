package io.myolake.cli;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.myolake.cli.internal.RootCommand;
import java.io.BufferedWriter;
import java.io.FileDescriptor;
import java.io.FileOutputStream;
import java.io.OutputStreamWriter;
import java.io.PrintWriter;
import java.io.Writer;
import java.util.Locale;

/** The command. */
public final class Myolake {
  private Myolake() {}

  /** Exits with 0 for success, 1 for a failure and 2 for a wrong call. */
  public static void main(String[] args) {
    Locale.setDefault(Locale.ROOT);
    Writer out =
        new BufferedWriter(
            new OutputStreamWriter(new FileOutputStream(FileDescriptor.out), UTF_8), 1 << 16);
    System.exit(
        RootCommand.execute(
            System.in,
            out,
            new PrintWriter(new OutputStreamWriter(System.err, UTF_8), true),
            args));
  }
}

package io.myolake.cli;

import io.myolake.cli.internal.Commands;
import io.myolake.cli.internal.RootCommand;
import io.myolake.cli.output.Console;
import java.io.InputStream;
import java.io.PrintWriter;
import java.io.StringWriter;
import java.io.Writer;
import java.nio.file.Path;
import java.util.stream.Stream;
import picocli.CommandLine;

/** The command, for tests in other packages. It needs no test library on the class path. */
public final class CommandAccess {
  private CommandAccess() {}

  /** Every command with every flag. */
  public static CommandLine commands() {
    Console silent = Console.plain(new PrintWriter(Writer.nullWriter()));
    return Commands.whole(
        new RootCommand(InputStream.nullInputStream(), Writer.nullWriter(), silent));
  }

  /** The rows of a query. */
  public static Stream<String> jsonLines(Path home, String query) {
    StringWriter out = new StringWriter();
    StringWriter err = new StringWriter();
    String[] args = {"sql", "--home", home.toString(), "--format", "jsonl", query};
    if (RootCommand.execute(InputStream.nullInputStream(), out, new PrintWriter(err), args) != 0) {
      throw new IllegalStateException(err.toString());
    }
    return out.toString().lines();
  }
}

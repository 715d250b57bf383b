package io.myolake.cli.internal;

import io.myolake.agent.command.Host;
import io.myolake.agent.live.Messages;
import io.myolake.agent.source.InputException;
import io.myolake.cli.output.Console;
import io.myolake.cli.output.Logs;
import io.myolake.runtime.StudyHome;
import io.myolake.settings.Settings;
import java.io.BufferedWriter;
import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import java.io.OutputStreamWriter;
import java.io.PrintWriter;
import java.io.UncheckedIOException;
import java.io.Writer;
import java.nio.charset.StandardCharsets;
import java.nio.file.AccessDeniedException;
import java.nio.file.FileSystemException;
import java.nio.file.NoSuchFileException;
import java.nio.file.Path;
import java.sql.SQLException;
import java.util.Arrays;
import java.util.List;
import java.util.Objects;
import java.util.function.Function;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine;
import picocli.CommandLine.Command;
import picocli.CommandLine.ExitCode;
import picocli.CommandLine.Option;
import picocli.CommandLine.ParameterException;
import picocli.CommandLine.ScopeType;
import picocli.CommandLine.UnmatchedArgumentException;

/** The command line: its shared flags, and how failures are shown. */
@Command(
    name = "myolake",
    description = "An open pipeline for long studies of muscle signals.",
    footer = "%nTo see it work: myolake demo")
public final class RootCommand {
  @Option(
      names = {"-h", "--help"},
      usageHelp = true,
      scope = ScopeType.INHERIT,
      description = "Show this help.")
  boolean help;

  @Option(names = "--version", description = "Show the version.", versionHelp = true)
  boolean version;

  @Option(
      names = "--home",
      paramLabel = "DIR",
      scope = ScopeType.INHERIT,
      description = "The folder with the data. Default: $MYOLAKE_HOME, else myolake-home.")
  public @Nullable Path home;

  @Option(
      names = "--settings",
      paramLabel = "FILE",
      scope = ScopeType.INHERIT,
      description = "The settings. Default: $MYOLAKE_SETTINGS, else settings.yaml in the home.")
  @Nullable Path settings;

  @Option(
      names = "--verbose",
      scope = ScopeType.INHERIT,
      description = "Show stack traces, and the warnings of Kafka, Flink and Iceberg.")
  boolean verbose;

  private final InputStream in;
  private final Writer out;
  private final Console console;
  private @Nullable StudyHome loaded;
  private OutputStream bytes = OutputStream.nullOutputStream();

  public RootCommand(InputStream in, Writer out, Console console) {
    this.in = in;
    this.out = out;
    this.console = console;
  }

  /** Gives the exit code. Results are bytes, and UTF-8 where they are text. */
  public static int execute(InputStream in, OutputStream out, PrintWriter err, String... args) {
    return execute(
        in,
        new BufferedWriter(new OutputStreamWriter(out, StandardCharsets.UTF_8), 1 << 16),
        out,
        err,
        args);
  }

  /** The same for a caller who takes only results that are text. */
  public static int execute(InputStream in, Writer out, PrintWriter err, String... args) {
    return execute(in, out, OutputStream.nullOutputStream(), err, args);
  }

  private static int execute(
      InputStream in, Writer out, OutputStream bytes, PrintWriter err, String... args) {
    Logs.silence();
    try (Console console =
        Boolean.getBoolean("myolake.terminal") ? Console.terminal(err) : Console.plain(err)) {
      RootCommand myolake = new RootCommand(in, out, console);
      myolake.bytes = bytes;
      CommandLine line = new CommandLine(myolake);
      Commands.addTo(line, List.of(args));
      line.getCommandSpec()
          .version("Myolake " + RootCommand.class.getPackage().getImplementationVersion());
      line.setOut(new PrintWriter(out))
          .setErr(err)
          .setExpandAtFiles(false)
          .setCaseInsensitiveEnumValuesAllowed(true)
          .setUsageHelpLongOptionsMaxWidth(28)
          .setUsageHelpWidth(100)
          .setParameterExceptionHandler((error, ignored) -> myolake.wrongCall(error, err))
          .setExecutionExceptionHandler((error, command, parsed) -> myolake.failure(error, err))
          .setExecutionStrategy(
              parsed -> {
                if (myolake.verbose) {
                  Logs.show();
                }
                return new CommandLine.RunLast().execute(parsed);
              });
      try {
        int status =
            line.execute(Arrays.stream(args).map(RootCommand::unlikeAFlag).toArray(String[]::new));
        out.flush();
        return status;
      } catch (IOException | OutOfMemoryError e) {
        return myolake.failure(e, err);
      }
    }
  }

  /** A query that opens with a comment would be taken for a flag. */
  private static String unlikeAFlag(String argument) {
    return argument.matches("(?s)--[\\w-]*\\s.*") ? " " + argument : argument;
  }

  private int wrongCall(ParameterException error, PrintWriter err) {
    CommandLine command = error.getCommandLine();
    console.error(String.valueOf(error.getMessage()));
    if (command.getParent() == null && !(error instanceof UnmatchedArgumentException)) {
      command.usage(err);
    } else {
      UnmatchedArgumentException.printSuggestions(error, err);
      console.say("See " + command.getCommandSpec().qualifiedName() + " --help");
    }
    return ExitCode.USAGE;
  }

  private int failure(Throwable error, PrintWriter err) {
    if (error instanceof IOException && "Broken pipe".equals(error.getMessage())) {
      // Whoever reads the output, such as head, has seen enough.
      return ExitCode.OK;
    }
    List<String> lines = describe(error).lines().toList();
    console.error(lines.isEmpty() ? error.toString() : lines.get(0));
    lines.stream().skip(1).forEach(console::say);
    if (verbose) {
      error.printStackTrace(err);
    }
    return error instanceof InputException input && input.isWrongCall()
        ? ExitCode.USAGE
        : ExitCode.SOFTWARE;
  }

  private static String describe(Throwable error) {
    if (error instanceof UncheckedIOException && error.getCause() != null) {
      return describe(error.getCause());
    }
    if (error instanceof OutOfMemoryError) {
      return "Out of memory: give Java more, such as with MYOLAKE_JAVA_OPTS=-Xmx4g";
    }
    if (error instanceof SQLException
        && String.valueOf(error.getMessage()).contains("Out of Memory Error")) {
      return "Out of memory in a query: raise the setting sql.memory, such as with MYOLAKE_SQL_MEMORY=8GB";
    }
    if (error instanceof FileSystemException file) {
      String reason =
          error instanceof AccessDeniedException
              ? "permission denied"
              : error instanceof NoSuchFileException ? "no such file" : file.getReason();
      return "Cannot use "
          + file.getFile()
          + ": "
          + Objects.requireNonNullElse(reason, error.getClass().getSimpleName());
    }
    if (error instanceof RuntimeException
        && error
            .getClass()
            .getName()
            .matches("(org.apache.(iceberg|kafka)|software.amazon)\\..*")) {
      // The outer errors of these libraries say what was tried, and the innermost why it failed.
      Throwable first = error;
      while (first.getCause() != null) {
        first = first.getCause();
      }
      return "Cannot use the tables or Kafka: "
          + error.getMessage()
          + (first.equals(error) ? "" : ": " + first.getMessage());
    }
    boolean expected =
        error instanceof IOException
            || error instanceof SQLException
            || error instanceof IllegalStateException;
    return expected && error.getMessage() != null
        ? error.getMessage()
        : error + ". Run again with --verbose for the details";
  }

  public StudyHome home() throws IOException {
    if (loaded == null) {
      Path folder = Host.homeOr(home);
      loaded =
          StudyHome.open(folder, Settings.load(settings, folder, System.getenv()))
              .reportingTo(console);
    }
    return loaded;
  }

  /** Writes a line of the result, which may hold users' text. */
  public void print(String line) throws IOException {
    out.write(Messages.printable(line) + "\n");
  }

  /** A line that the user can paste into a shell to run a query on the same home. */
  String sqlCommand(String query) {
    return command("sql") + " \"" + query + '"';
  }

  /** The same for any command. */
  public String command(String... words) {
    return Stream.of(
            Stream.of(System.getProperty("myolake.command", "myolake")),
            Stream.of(words),
            home == null ? Stream.<String>of() : Stream.of("--home", home.toString()),
            settings == null ? Stream.<String>of() : Stream.of("--settings", settings.toString()))
        .flatMap(Function.identity())
        .map(RootCommand::shellWord)
        .collect(Collectors.joining(" "));
  }

  private static String shellWord(String text) {
    return text.matches("[\\w./-]+")
        ? text
        : "'" + Messages.printable(text).replace("'", "'\\''") + "'";
  }

  public InputStream in() {
    return in;
  }

  /** Where a result goes that is not text. */
  public OutputStream bytes() {
    return bytes;
  }

  public Writer out() {
    return out;
  }

  public Console console() {
    return console;
  }

  /** Writes a line of the result at once, as a step of long work is done. */
  public void tell(String line) {
    try {
      print(line);
      out.flush();
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }
}

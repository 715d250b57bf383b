package io.myolake.agent.command;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.myolake.agent.live.Messages;
import io.myolake.agent.source.InputException;
import io.myolake.settings.Settings;
import java.io.IOException;
import java.io.InputStream;
import java.io.PrintWriter;
import java.io.Writer;
import java.nio.file.FileSystemException;
import java.nio.file.Path;
import java.util.Locale;
import java.util.logging.Level;
import java.util.logging.Logger;
import org.jspecify.annotations.Nullable;
import picocli.AutoComplete;
import picocli.CommandLine;
import picocli.CommandLine.Command;
import picocli.CommandLine.ExitCode;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;
import picocli.CommandLine.ParameterException;

/** The agent on its own, as its archive runs it. It has no broker and no job inside. */
@Command(
    name = "myolake-agent",
    description = AgentFlags.DESCRIPTION,
    modelTransformer = KeyOptions.class,
    abbreviateSynopsis = true,
    sortOptions = false,
    mixinStandardHelpOptions = true,
    footer = {
      AgentFlags.ORDERS,
      "%nExample:",
      "  myolake-agent --device myo --port /dev/ttyACM0 --subject p01 --kafka broker:9092"
    })
@SuppressWarnings("NullAway.Init") // picocli sets the fields.
public final class AgentMain {
  @Mixin AgentFlags flags;

  @Option(
      names = "--home",
      paramLabel = "DIR",
      description = "The folder with the spool. Default: $MYOLAKE_HOME, else myolake-home.")
  @Nullable Path home;

  @Option(
      names = "--settings",
      paramLabel = "FILE",
      description =
          "The brokers and the credential, as enrol writes them. Default: $MYOLAKE_SETTINGS, else settings.yaml in the home.")
  @Nullable Path settings;

  @Option(names = "--verbose", description = "Show stack traces, and the log of Kafka's client.")
  boolean verbose;

  @Option(
      names = "--completion",
      help = true,
      description = "Print the script that completes flags in bash and zsh.")
  boolean completion;

  private AgentMain() {}

  /** Exits with 0 for success, 1 for a failure and 2 for a wrong call. */
  public static void main(String[] args) {
    Locale.setDefault(Locale.ROOT);
    AgentMain main = new AgentMain();
    Streams streams = main.new Streams();
    CommandLine line =
        new CommandLine(main)
            .setExpandAtFiles(false)
            .setUsageHelpLongOptionsMaxWidth(28)
            .setUsageHelpWidth(100);
    line.getCommandSpec()
        .version("Myolake " + AgentMain.class.getPackage().getImplementationVersion());
    int status = ExitCode.OK;
    try {
      boolean helped = CommandLine.printHelpIfRequested(line.parseArgs(args));
      if (main.completion) {
        streams.out.write(AutoComplete.bash(line.getCommandName(), line));
      } else if (!helped) {
        Logger.getLogger("").setLevel(main.verbose ? Level.INFO : Level.OFF);
        status = main.flags.run(streams);
      }
    } catch (IOException | InterruptedException | RuntimeException e) {
      streams.error(
          e instanceof FileSystemException || e.getMessage() == null
              ? e.toString()
              : e.getMessage());
      if (main.verbose) {
        e.printStackTrace(streams.err);
      }
      status =
          e instanceof ParameterException
                  || (e instanceof InputException input && input.isWrongCall())
              ? ExitCode.USAGE
              : ExitCode.SOFTWARE;
    }
    streams.out.flush();
    System.exit(status);
  }

  private final class Streams implements Host {
    private final PrintWriter out = new PrintWriter(System.out, true, UTF_8);
    private final PrintWriter err = new PrintWriter(System.err, true, UTF_8);

    @Override
    public InputStream in() {
      return System.in;
    }

    @Override
    public Writer out() {
      return out;
    }

    @Override
    public Path home() {
      return Host.homeOr(home);
    }

    @Override
    public Settings settings() throws IOException {
      return Settings.load(settings, home(), System.getenv());
    }

    @Override
    public @Nullable Pipeline pipeline() {
      return null;
    }

    @Override
    public void say(String message) {
      err.println(Messages.printable(message));
    }
  }
}

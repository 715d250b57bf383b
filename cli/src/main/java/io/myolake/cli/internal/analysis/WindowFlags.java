package io.myolake.cli.internal.analysis;

import io.myolake.lakehouse.Found;
import io.myolake.signal.quality.Flag;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Option;
import picocli.CommandLine.ParameterException;

/** The flags that choose windows. */
final class WindowFlags {
  @Option(names = "--study", paramLabel = "NAME", description = "Needed where several match.")
  @Nullable String study;

  @Option(
      names = "--subject",
      paramLabel = "NAME",
      description = "Only this subject; it may be given again.")
  List<String> subjects = new ArrayList<>();

  @Option(
      names = "--where",
      paramLabel = "SQL",
      description =
          "A condition on the columns of annotated, and on repetition, session_number, quality, device, placement and attributes.")
  @Nullable String where;

  @Option(
      names = "--min-quality",
      paramLabel = "SHARE",
      description =
          "The least share of a window's channels without a flag, mains aside. Default: 0.")
  double minQuality;

  /** Checks these, and gives the flags that --drop names. */
  List<String> check(CommandSpec spec, List<String> dropped) {
    List<String> flags = dropped.equals(List.of("none")) ? List.of() : dropped;
    List<String> known = Arrays.stream(Flag.values()).map(Flag::toString).toList();
    for (String flag : flags) {
      if (!known.contains(flag)) {
        throw new ParameterException(
            spec.commandLine(), Found.unknown("flag", flag, known, "Myolake"));
      }
    }
    if (!(minQuality >= 0 && minQuality <= 1)) {
      throw new ParameterException(
          spec.commandLine(), "Invalid --min-quality " + minQuality + ": must be from 0 to 1");
    }
    return flags;
  }
}

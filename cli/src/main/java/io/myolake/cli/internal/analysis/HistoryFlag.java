package io.myolake.cli.internal.analysis;

import static java.util.Objects.requireNonNull;

import io.myolake.schemas.internal.InputName;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.TreeSet;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Option;
import picocli.CommandLine.ParameterException;
import picocli.CommandLine.Spec;

/** The flag that names earlier windows. */
final class HistoryFlag {
  @Spec(Spec.Target.MIXEE)
  @Nullable CommandSpec spec;

  @Option(
      names = "--history",
      paramLabel = "STEPS",
      description =
          "Also read the windows so many steps before, such as 4,8 or 1-5; or none. Default: none, but train gives ridge 4,8.")
  @Nullable String text;

  /** Empty if the flag is not given. */
  Optional<List<Integer>> steps() {
    if (text == null || text.matches("none|0")) {
      return Optional.ofNullable(text).map(none -> List.of());
    }
    Set<Integer> steps = new TreeSet<>();
    for (String part : text.split(",", -1)) {
      int[] ends =
          part.matches("\\d{1,2}(-\\d{1,2})?")
              ? Stream.of(part.split("-", -1)).mapToInt(Integer::parseInt).toArray()
              : new int[1];
      int last = ends[ends.length - 1];
      if (ends[0] < 1 || ends[0] > last || last > InputName.LONGEST_LAG) {
        throw new ParameterException(
            requireNonNull(spec).commandLine(),
            "Invalid --history \""
                + text
                + "\": give steps from 1 to "
                + InputName.LONGEST_LAG
                + ", such as 4,8 or 1-5");
      }
      IntStream.rangeClosed(ends[0], last).forEach(steps::add);
    }
    return Optional.of(List.copyOf(steps));
  }
}

package io.myolake.lakehouse.dataset;

import static java.util.Objects.requireNonNull;

import io.myolake.lakehouse.Found;
import io.myolake.lakehouse.sql.Database;
import io.myolake.lakehouse.sql.Sql;
import io.myolake.schemas.internal.InputName;
import java.io.IOException;
import java.sql.SQLException;
import java.util.Collection;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.IntStream;

/**
 * Works out the inputs that a selection names, from what the recordings of the table matched have.
 */
final class InputChooser {
  private static final String ALL = "all";
  private static final Pattern MIXING =
      Pattern.compile("common-average|neighbour-difference|rigid-motion");

  private final Database database;
  private final Selection wanted;
  private final List<String> known;
  private final Collection<String> paired;

  /**
   * @param wanted with its stream and recipe
   * @param known the names of all features
   * @param paired those whose values belong to pairs of channels
   */
  InputChooser(Database database, Selection wanted, List<String> known, Collection<String> paired) {
    this.database = database;
    this.wanted = wanted;
    this.known = known;
    this.paired = paired;
  }

  /** No channel that is a target is among them. */
  Inputs choose(List<String> channels, ChannelTargets targets) throws IOException, SQLException {
    String stream = requireNonNull(wanted.stream());
    List<Integer> without = omitted(channels, targets.of(stream));
    Map<String, Integer> own = widths(stream, true);
    Map<String, Integer> widths = new LinkedHashMap<>();
    for (String text : wanted.features().isEmpty() ? List.of(ALL) : wanted.features()) {
      InputName name = InputName.of(text);
      String other = name.stream();
      if (name.lag() > (name.isOwn() ? InputName.LONGEST_LAG : 0)) {
        throw new IOException(
            "Invalid feature \""
                + text
                + "\": only the stream's own reach back, by at most "
                + InputName.LONGEST_LAG
                + " windows");
      }
      if (name.isPose()) {
        widths.put(name.feature(), 1);
      } else if (other != null) {
        widths.put(name.label(), ofOther(other, name.feature(), targets));
      } else {
        List<String> features =
            name.feature().equals(ALL)
                ? own.keySet().stream()
                    .filter(each -> without.isEmpty() || !paired.contains(each))
                    .toList()
                : List.of(name.feature());
        Found.require("feature", features, own.keySet(), "recipe " + wanted.recipe());
        for (String feature : features) {
          if (!without.isEmpty() && paired.contains(feature)) {
            throw new IOException(
                "Invalid feature \""
                    + feature
                    + "\": it mixes all channels, and a target is never an input too");
          }
          int width = requireNonNull(own.get(feature));
          widths.put(
              new InputName(
                      null, feature, without, without.isEmpty() ? 0 : channels.size(), name.lag())
                  .toString(),
              width - width / channels.size() * without.size());
        }
      }
    }
    return new Inputs(
        List.copyOf(widths.keySet()),
        List.copyOf(widths.values()),
        widths.keySet().stream()
            .map(InputName::of)
            .filter(InputName::isOwn)
            .map(InputName::feature)
            .filter(paired::contains)
            .distinct()
            .toList(),
        channels.size());
  }

  private List<Integer> omitted(List<String> channels, List<String> targets)
      throws IOException, SQLException {
    List<Integer> without =
        IntStream.rangeClosed(1, channels.size())
            .filter(channel -> targets.contains(channels.get(channel - 1)))
            .boxed()
            .toList();
    String obstacle =
        targets.isEmpty()
            ? null
            : without.size() == channels.size()
                ? "no channel would be left as an input. Name another with --stream"
                : MIXING
                        .matcher(
                            String.join(
                                "",
                                database.texts(
                                    "select json_extract(settings, '$.modalities.\"' || modality || '\".filters') from recipes, (from streams semi join matched using (study, subject, session, recording, stream) limit 1) where recipe = "
                                        + Sql.literal(requireNonNull(wanted.recipe())))))
                        .find()
                    ? "a filter of the recipe mixes its channels. Give the targets a stream of their own with a profile"
                    : wanted.corrected()
                        ? "correction mixes its channels. Leave out --corrected, or give the targets a stream of their own with a profile"
                        : database.count(
                                    "select count(distinct s.channels) from streams s semi join matched using (study, subject, session, recording, stream)")
                                > 1
                            ? "its channels have other names or another order in some recordings. Choose with --where"
                            : null;
    if (obstacle != null) {
      throw new IOException(
          "Cannot take both targets and inputs from \"" + wanted.stream() + "\": " + obstacle);
    }
    return without;
  }

  private int ofOther(String stream, String feature, ChannelTargets targets)
      throws IOException, SQLException {
    Found.require(
        "stream",
        List.of(stream),
        database.texts(
            "select distinct stream from streams semi join matched using (study, subject, session, recording) where stream != "
                + Sql.literal(requireNonNull(wanted.stream()))
                + " order by 1"),
        "beside its own, the selection");
    if (!targets.of(stream).isEmpty()) {
      throw new IOException(
          "Invalid feature \""
              + stream
              + "_"
              + feature
              + "\": that stream gives a target, and a target is never an input too");
    }
    Map<String, Integer> widths = widths(stream, false);
    Found.require("feature", List.of(feature), widths.keySet(), "the stream " + stream);
    return requireNonNull(widths.get(feature));
  }

  /** How many values each feature has that a stream of the matched recordings has. */
  private Map<String, Integer> widths(String stream, boolean own) throws IOException, SQLException {
    Map<String, Integer> widths = new LinkedHashMap<>();
    database.read(
        "select "
            + known.stream()
                .map(name -> "min(len(%1$s)), max(len(%1$s))".formatted(Sql.identifier(name)))
                .collect(Collectors.joining(", "))
            + " from features semi join matched using (study, subject, session, recording, recipe) where stream = "
            + Sql.literal(stream),
        row -> {
          for (int i = 0; i < known.size(); i++) {
            if (row.getInt(2 * i + 1) != row.getInt(2 * i + 2)) {
              throw new IOException(
                  "Cannot make a dataset of windows with %d to %d values of %s. Choose with --where"
                      .formatted(
                          row.getInt(2 * i + 1),
                          row.getInt(2 * i + 2),
                          (own ? "" : stream + "_") + known.get(i)));
            }
            if (row.getInt(2 * i + 1) > 0) {
              widths.put(known.get(i), row.getInt(2 * i + 1));
            }
          }
        });
    return widths;
  }
}

package io.myolake.cli.release;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.myolake.settings.Parameter;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.function.BiConsumer;
import org.apache.iceberg.Schema;
import org.apache.iceberg.types.Type;
import org.apache.iceberg.types.Types;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import picocli.CommandLine;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Model.OptionSpec;

/** Holds the code to every release, and shows that the check notices each kind of change. */
class CompatibilityTest {
  private static final Releases RELEASES =
      new Releases(Path.of(System.getProperty("myolake.root"), "config", "releases"));

  private static Listing present;

  @BeforeAll
  static void listTheCode(@TempDir Path scratch) throws Exception {
    present = Releases.present(scratch);
  }

  @Test
  void whatWasReleasedIsStillThere() throws IOException {
    assertThat(RELEASES.brokenBy(present))
        .as("Users of a release rely on these: see CONTRIBUTING.md")
        // The one exception, which Upgrade in docs/operations.md names: the same call gives a
        // better model.
        .containsExactly("0.1.0.txt: command myolake train has lost: --ridge is by default 0.1");
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      value = {
        "class io.myolake.signal.recipe.Recipe | String id()",
        "command myolake dataset export | --format takes npz",
        "command myolake-agent | --subject takes a text",
        "setting flink.checkpoint-every | is by default 10s",
        "recipe key window | is by default 200ms",
        "filter notch.harmonics | is by default 1",
        "keys of manifest | label_column",
        "keys of profile.streams | modality",
        "route /health | gives text/plain; charset=utf-8",
        "route /status | .devices[].loss number",
        "metric myolake_device_loss_ratio | has subject=\"b\"",
        "topic of frames | is read by the group myolake",
        "table features | mav_corrected list<float>",
        "table frames | blocks.element.stream string",
        "SQL view samples | channels DOUBLE[]"
      })
  void eachKindOfThingIsChecked(String thing, String fact) throws IOException {
    List<String> lines = new ArrayList<>(present.lines());
    int start = lines.indexOf(thing);
    assertThat(lines.subList(start, lines.size()).remove("  " + fact)).isTrue();
    assertThat(RELEASES.brokenBy(Listing.parse(lines)))
        .contains("0.1.0.txt: " + thing + " has lost: " + fact);
  }

  private static <T> List<String> breaks(BiConsumer<Listing, T> lister, T before, T after) {
    Listing released = new Listing();
    lister.accept(released, before);
    Listing later = new Listing();
    lister.accept(later, after);
    return Listing.parse(released.lines()).brokenBy(later);
  }

  private static List<String> flagBreaks(OptionSpec.Builder... after) {
    return breaks(
        (listing, flags) -> {
          CommandSpec command = CommandSpec.create();
          flags.forEach(flag -> command.addOption(flag.build()));
          CommandListing.addTo(listing, "run", new CommandLine(command));
        },
        List.of(rate()),
        List.of(after));
  }

  private static OptionSpec.Builder rate() {
    return OptionSpec.builder("--rate").type(double.class).defaultValue("1");
  }

  @Test
  void aFlagMayBeAddedButNotChanged() {
    OptionSpec.Builder unit = OptionSpec.builder("--unit").type(String.class);
    assertThat(flagBreaks(rate(), unit)).isEmpty();
    assertThat(flagBreaks(unit)).contains("command run has lost: --rate takes a number");
    assertThat(flagBreaks(rate().type(int.class)))
        .containsExactly("command run has lost: --rate takes a number");
    assertThat(flagBreaks(rate().defaultValue("2")))
        .containsExactly("command run has lost: --rate is by default 1");
    assertThat(flagBreaks(rate(), unit.required(true)))
        .containsExactly("command run now requires --unit");
  }

  private static List<String> keyBreaks(Parameter<?>... after) {
    return CompatibilityTest.<List<Parameter<?>>>breaks(
        (listing, keys) -> SettingListing.add(listing, "filter", "notch", keys),
        List.of(Parameter.whole("q", 1, 9, "").byDefault(3)),
        List.of(after));
  }

  @Test
  void aSettingMayTakeMoreButNotLess() {
    Parameter<Integer> wider = Parameter.whole("q", 0, 99, "").byDefault(3);
    assertThat(keyBreaks(wider, Parameter.whole("r", 1, 2, "").byDefault(1))).isEmpty();
    assertThat(keyBreaks()).containsExactly("filter notch.q is gone");
    assertThat(keyBreaks(Parameter.whole("q", 2, 9, "").byDefault(4)))
        .containsExactly(
            "filter notch.q has lost: is by default 3", "filter notch.q has lost: takes 1 to 9");
    assertThat(keyBreaks(wider, Parameter.whole("r", 1, 2, "")))
        .containsExactly("filter notch now requires r");
  }

  private static Schema nested(Type... fields) {
    List<Types.NestedField> inner = new ArrayList<>();
    for (Type field : fields) {
      inner.add(Types.NestedField.optional(3 + inner.size(), "f" + inner.size(), field));
    }
    return new Schema(
        Types.NestedField.optional(
            1, "blocks", Types.ListType.ofRequired(2, Types.StructType.of(inner))));
  }

  @Test
  void aNestedFieldMayBeAddedButNotChanged() {
    BiConsumer<Listing, Schema> table = (listing, s) -> ColumnListing.addTable(listing, "t", s);
    Type whole = Types.LongType.get();
    assertThat(breaks(table, nested(whole), nested(whole, whole))).isEmpty();
    assertThat(breaks(table, nested(whole), nested(Types.IntegerType.get())))
        .containsExactly("table t has lost: blocks.element.f0 long");

    BiConsumer<Listing, String> view =
        (listing, type) -> ColumnListing.addSqlColumn(listing, "v", "c", type);
    String released = "STRUCT(a MAP(VARCHAR, DOUBLE), \"b\" STRUCT(c INTEGER)[])[]";
    assertThat(breaks(view, released, released.replace("INTEGER", "INTEGER, d DATE"))).isEmpty();
    assertThat(breaks(view, released, released.replace("INTEGER", "BIGINT")))
        .containsExactly("SQL view v has lost: c.b.c INTEGER");
  }

  @Test
  void aMetricKeepsItsTypeAndLabels() {
    String released = "# TYPE rows gauge\nrows{table=\"a\"} 1\n";
    assertThat(breaks(ServiceListing::addMetrics, released, released.replace("}", ",b=\"c\"}")))
        .isEmpty();
    assertThat(breaks(ServiceListing::addMetrics, released, "# TYPE rows counter\nrows 1\n"))
        .containsExactly(
            "metric rows has lost: has table=\"a\"", "metric rows has lost: is a gauge");
  }

  @Test
  void aNewReleaseLeavesEarlierOnesChecked(@TempDir Path folder) throws IOException {
    Releases releases = new Releases(folder);
    releases.add("1", Listing.parse(List.of("a")));
    Listing second = Listing.parse(List.of("a", "b"));
    assertThat(Files.readAllLines(releases.add("2", second))).endsWith("a", "b");
    assertThat(releases.brokenBy(new Listing()))
        .containsExactly("1.txt: a is gone", "2.txt: a is gone", "2.txt: b is gone");
    assertThatThrownBy(() -> releases.add("1", second)).hasMessageEndingWith("1.txt exists");
    assertThatThrownBy(() -> releases.add("3", Listing.parse(List.of("a"))))
        .hasMessage("Cannot add release 3: it breaks earlier ones\n2.txt: b is gone");
  }
}

package io.myolake.runtime.internal.upkeep;

import io.myolake.infra.internal.DamagedStateFile;
import io.myolake.infra.internal.StateCheck;
import io.myolake.lakehouse.internal.damage.Damage;
import io.myolake.lakehouse.internal.damage.DamageSearch;
import io.myolake.lakehouse.internal.storage.CatalogException;
import io.myolake.lakehouse.internal.storage.CatalogRepair;
import io.myolake.runtime.internal.home.HomeFolder;
import io.myolake.runtime.internal.home.OpenLake;
import java.io.IOException;
import java.util.List;
import java.util.function.Function;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * What is damaged in a home.
 *
 * @param catalog null if that is sound; else the tables' files have not been looked at
 */
public record HomeDamage(
    @Nullable String catalog, List<Damage> files, List<DamagedStateFile> state) {
  /** What to do about damaged state. */
  public static final String STATE_REMEDY =
      "repair --yes, or the job's next start, sets that state aside and makes it again from the frames";

  /** Reads every stored byte. It may run beside anything. */
  static HomeDamage of(HomeFolder home) throws IOException {
    List<DamagedStateFile> state = ofState(home, StateCheck.Depth.DEEP);
    try {
      CatalogRepair.checkPages(home.lake());
      try (OpenLake tables = OpenLake.read(home)) {
        return new HomeDamage(null, DamageSearch.of(tables.lake(), DamageSearch.Depth.DEEP), state);
      }
    } catch (CatalogException e) {
      return new HomeDamage(
          CatalogException.shown(home.lake()) + ": " + e.reason(), List.of(), state);
    }
  }

  /** The damaged files of the state that the job would next start from. */
  public static List<DamagedStateFile> ofState(HomeFolder home, StateCheck.Depth depth)
      throws IOException {
    return StateCheck.damaged(home.state(), depth);
  }

  /** A line for each, with its remedy. */
  public List<String> lines() {
    return Stream.of(
            Stream.ofNullable(catalog)
                .map(
                    told ->
                        "The catalog " + told + ". repair --yes takes it again from the warehouse"),
            files.stream().map(file -> file + ". " + file.remedy()),
            state.stream().map(file -> file + ". " + STATE_REMEDY))
        .flatMap(Function.identity())
        .toList();
  }
}

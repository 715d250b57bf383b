package io.myolake.runtime.internal.status;

import io.myolake.lakehouse.Lake;
import io.myolake.lakehouse.LakeTable;
import io.myolake.lakehouse.internal.damage.Damage;
import io.myolake.lakehouse.internal.damage.DamageSearch;
import io.myolake.lakehouse.internal.damage.Loss;
import io.myolake.lakehouse.internal.storage.CatalogException;
import java.io.IOException;
import java.time.Instant;
import java.util.List;

/**
 * What is known of the lake's files without reading them all.
 *
 * @param damaged each with what is wrong with it
 * @param lost whose rows have gone with one in the last day, and are not back
 */
public record StorageHealth(List<String> damaged, List<String> lost) {
  public static final StorageHealth SOUND = new StorageHealth(List.of(), List.of());

  public static StorageHealth of(LazyLake source, Instant now) throws IOException {
    try {
      Lake lake = source.get();
      if (lake == null) {
        return SOUND;
      }
      List<Damage> damages = DamageSearch.of(lake, DamageSearch.Depth.QUICK);
      List<Loss> losses =
          damages.stream().anyMatch(each -> each.table() == LakeTable.LOSSES)
              ? List.of()
              : Loss.all(lake);
      return new StorageHealth(
          damages.stream().map(Damage::toString).toList(),
          losses.stream()
              .filter(loss -> loss.found().isAfter(now.minus(LakeFacts.RECENT)))
              .map(loss -> loss.table() + (loss.subject() == null ? "" : " of " + loss.subject()))
              .distinct()
              .sorted()
              .toList());
    } catch (CatalogException e) {
      source.close();
      return new StorageHealth(List.of("the catalog: " + e.reason()), List.of());
    }
  }
}

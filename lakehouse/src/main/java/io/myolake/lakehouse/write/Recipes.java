package io.myolake.lakehouse.write;

import io.myolake.lakehouse.Lake;
import io.myolake.lakehouse.LakeTable;
import java.io.IOException;
import java.util.Map;
import java.util.TreeMap;

/** The recipes table, which is written before a job starts rather than by it. */
public final class Recipes {
  private Recipes() {}

  /** From each recipe's id to its settings. */
  public static Map<String, String> all(Lake lake) throws IOException {
    Map<String, String> recipes = new TreeMap<>();
    lake.rows(LakeTable.RECIPES)
        .forEach(row -> recipes.put(row.text("recipe"), row.text("settings")));
    return recipes;
  }

  /** Adds a recipe unless it is there. */
  public static void add(Lake lake, String id, String settings) throws IOException {
    if (!all(lake).containsKey(id)) {
      new Change(lake, LakeTable.RECIPES)
          .row()
          .with("recipe", id)
          .with("settings", settings)
          .add()
          .commit();
    }
  }
}

package io.myolake.lakehouse.write;

import io.myolake.lakehouse.Lake;
import io.myolake.lakehouse.LakeTable;
import java.io.IOException;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import org.apache.iceberg.Table;
import org.apache.iceberg.data.GenericRecord;
import org.apache.iceberg.data.Record;
import org.apache.iceberg.expressions.Expressions;

/** The recipes table, which is written before a job starts rather than by it. */
public final class Recipes {
  private Recipes() {}

  /** Adds a recipe unless it is there. */
  public static void add(Lake lake, String id, String settings) throws IOException {
    Set<Object> known = new HashSet<>();
    lake.read(
        LakeTable.RECIPES,
        Expressions.equal("recipe", id),
        row -> known.add(row.getField("recipe")));
    if (!known.contains(id)) {
      Table table = lake.table(LakeTable.RECIPES);
      Record row = GenericRecord.create(table.schema()).copy("recipe", id, "settings", settings);
      table.newAppend().appendFile(DataFiles.write(table, null, List.of(row))).commit();
    }
  }
}

package io.myolake.lakehouse.internal;

import java.util.IdentityHashMap;
import java.util.List;
import java.util.function.Predicate;
import org.apache.iceberg.Table;
import org.apache.iceberg.data.InternalRecordWrapper;
import org.apache.iceberg.data.Record;
import org.apache.iceberg.expressions.Binder;
import org.apache.iceberg.expressions.Evaluator;
import org.apache.iceberg.expressions.Expression;
import org.apache.iceberg.types.Types;

/** Tests rows against one of Iceberg's filters, which a scan applies to whole files alone. */
public final class RowFilter implements Predicate<Record> {
  private final Expression filter;
  private final IdentityHashMap<Types.StructType, Predicate<Record>> bound =
      new IdentityHashMap<>();

  public RowFilter(Expression filter) {
    this.filter = filter;
  }

  /** The columns that a row must have for a filter. */
  public static List<String> columns(Table table, Expression filter) {
    return Binder.boundReferences(table.schema().asStruct(), List.of(filter), true).stream()
        .map(table.schema()::findColumnName)
        .toList();
  }

  @Override
  public boolean test(Record row) {
    return bound
        .computeIfAbsent(
            row.struct(),
            columns -> {
              Evaluator evaluator = new Evaluator(columns, filter);
              InternalRecordWrapper wrapper = new InternalRecordWrapper(columns);
              return each -> evaluator.eval(wrapper.wrap(each));
            })
        .test(row);
  }
}

package io.myolake.jobs;

import io.myolake.engine.internal.batch.RowSink;
import io.myolake.engine.internal.batch.TableSpec;
import io.myolake.engine.internal.table.FeatureTable;
import io.myolake.engine.internal.table.RejectTable;
import java.time.Duration;
import java.util.function.IntSupplier;
import org.apache.flink.metrics.Counter;
import org.apache.flink.metrics.Gauge;
import org.apache.flink.metrics.MetricGroup;

/** What a subtask reports to Flink, in the group {@code myolake}. */
final class JobMetrics {
  static final String GROUP = "myolake";

  final Counter frames;
  final Counter windows;
  final Counter rejects;
  final Counter droppedLiveWindows;
  private volatile long lagMillis;

  JobMetrics(MetricGroup operator, IntSupplier waitingSubjects) {
    MetricGroup group = operator.addGroup(GROUP);
    frames = group.counter("frames");
    windows = group.counter("windows");
    rejects = group.counter("rejects");
    droppedLiveWindows = group.counter("droppedLiveWindows");
    group.<Long, Gauge<Long>>gauge("lagMillis", () -> lagMillis);
    group.<Integer, Gauge<Integer>>gauge("waitingSubjects", waitingSubjects::getAsInt);
  }

  /** Notes how long the latest message has waited since Kafka took it. */
  void lag(Duration waited) {
    lagMillis = Math.max(0, waited.toMillis());
  }

  /** Counts the rows that go to a sink. */
  @SuppressWarnings("ReferenceEquality") // A table is declared once.
  RowSink counting(RowSink rows) {
    return new RowSink() {
      @Override
      public <R> void add(TableSpec<R> table, R row) {
        if (table == FeatureTable.TABLE) {
          windows.inc();
        } else if (table == RejectTable.TABLE) {
          rejects.inc();
        }
        rows.add(table, row);
      }
    };
  }
}

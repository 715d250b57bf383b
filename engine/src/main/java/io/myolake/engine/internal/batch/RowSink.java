package io.myolake.engine.internal.batch;

/** Takes rows of any table. */
public interface RowSink {
  /** Drops them. */
  RowSink NONE =
      new RowSink() {
        @Override
        public <R> void add(TableSpec<R> table, R row) {}
      };

  <R> void add(TableSpec<R> table, R row);
}

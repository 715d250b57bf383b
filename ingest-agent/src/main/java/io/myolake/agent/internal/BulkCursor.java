package io.myolake.agent.internal;

import io.myolake.agent.format.Cursor;

/** A cursor that can also give many instants at once. */
public interface BulkCursor extends Cursor {
  /**
   * Copies the next instants to a place in each channel's array, as far as nothing but their values
   * need be said of them, and gives their number. That may be 0 at any time.
   */
  int fill(double[][] values, int at, int most);
}

package io.myolake.agent.binary;

import io.myolake.agent.format.Cursor;
import java.io.IOException;
import java.util.Locale;

/**
 * A variable of real numbers in a MAT file.
 *
 * @param name with the names of the structures round it, as in {@code trial.emg}
 */
record MatVariable(String name, long rows, long columns, Values values) {

  /** Reads a part of a matrix. */
  interface Values {
    /** That many columns from one on, each with that many rows from one on. */
    double[][] read(long row, int rows, long column, int columns) throws IOException;
  }

  /** Its own name in lower case, without underscores. */
  String word() {
    return name.substring(name.lastIndexOf('.') + 1).toLowerCase(Locale.ROOT).replace("_", "");
  }

  /** Time runs along the longer side. */
  long samples() {
    return Math.max(rows, columns);
  }

  long channels() {
    return Math.min(rows, columns);
  }

  /** Some of its channels, from 0. */
  Cursor open(int[] wanted) {
    return open(wanted, 0, samples());
  }

  /** The same from one sample up to another. */
  Cursor open(int[] wanted, long first, long end) {
    int width = (int) channels();
    int length = Math.max(256, (1 << 15) / width);
    boolean tall = rows >= columns;
    return new Cursor() {
      private double[][] page = new double[0][];
      private long sample = first;

      @Override
      public boolean next(Row row) throws IOException {
        if (sample >= end) {
          return false;
        }
        int inPage = (int) ((sample - first) % length);
        if (inPage == 0) {
          int count = (int) Math.min(length, end - sample);
          page = tall ? values.read(sample, count, 0, width) : values.read(0, width, sample, count);
        }
        for (int i = 0; i < wanted.length; i++) {
          row.values[i] = tall ? page[wanted[i]][inPage] : page[inPage][wanted[i]];
        }
        sample++;
        return true;
      }
    };
  }
}

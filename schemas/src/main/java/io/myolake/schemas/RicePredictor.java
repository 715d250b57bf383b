package io.myolake.schemas;

/** The weights, in 32nds, by which {@link RiceCodec} predicts a sample from four others. */
record RicePredictor(int last, int beforeLast, int beside, int besideLast) {
  /**
   * A channel's array begins with this many zeros, which stand for the samples before its first.
   */
  static final int LEAD = 2;

  /** The weights are fitted to about this many samples of a channel. */
  private static final int FITTED = 256;

  private static final int TERMS = 4;

  /** Takes a channel's mean off it, and gives that. */
  static int centre(int[] x) {
    long sum = 0;
    for (int value : x) {
      sum += value;
    }
    int centre = (int) Math.round((double) sum / (x.length - LEAD));
    for (int i = LEAD; i < x.length; i++) {
      x[i] -= centre;
    }
    return centre;
  }

  /** By least squares. Any weights are lossless, so a poor fit only costs room. */
  static RicePredictor fit(int[] x, int[] before) {
    double xx = 0;
    double x1 = 0;
    double x2 = 0;
    double bb = 0;
    double b1 = 0;
    double same = 0;
    double lags = 0;
    double leads = 0;
    double leads2 = 0;
    // A few runs, since sums by lag over scattered samples would not fit together.
    int run = x.length <= 2 * FITTED ? x.length : FITTED / 2;
    for (int first = LEAD; first < x.length; first += Math.max(run, x.length / 4)) {
      for (int i = first; i < Math.min(x.length, first + run); i++) {
        double now = x[i];
        double other = before[i];
        xx += now * now;
        x1 += now * x[i - 1];
        x2 += now * x[i - 2];
        bb += other * other;
        b1 += other * before[i - 1];
        same += now * other;
        lags += now * before[i - 1];
        leads += other * x[i - 1];
        leads2 += other * x[i - 2];
      }
    }
    xx = 1.001 * xx + 1;
    bb = 1.001 * bb + 1;
    double[][] rows = {
      {xx, x1, leads, same, x1},
      {x1, xx, leads2, leads, x2},
      {leads, leads2, bb, b1, same},
      {same, leads, b1, bb, lags}
    };
    for (int pivot = 0; pivot < TERMS; pivot++) {
      for (int row = 0; row < TERMS; row++) {
        double factor = row == pivot ? 0 : rows[row][pivot] / rows[pivot][pivot];
        for (int column = pivot; column <= TERMS; column++) {
          rows[row][column] -= factor * rows[pivot][column];
        }
      }
    }
    return new RicePredictor(weight(rows, 0), weight(rows, 1), weight(rows, 2), weight(rows, 3));
  }

  private static int weight(double[][] solved, int term) {
    return (int)
        Math.max(
            Byte.MIN_VALUE,
            Math.min(Byte.MAX_VALUE, Math.round(32 * solved[term][TERMS] / solved[term][term])));
  }
}

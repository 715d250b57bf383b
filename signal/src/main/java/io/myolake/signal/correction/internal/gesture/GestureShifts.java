package io.myolake.signal.correction.internal.gesture;

import io.myolake.signal.Doubles;
import io.myolake.signal.Stored;
import java.io.DataInput;
import java.io.DataOutput;
import java.io.IOException;
import java.util.Arrays;

/** For each gesture, how far something moves it from its template, and how sure that is. */
public final class GestureShifts {
  public final double[][] means;

  /** In units in which an unknown position's effect has a variance of 1. Infinite if unseen. */
  public final double[] variances;

  public GestureShifts(double[][] means, double[] variances) {
    this.means = means;
    this.variances = variances;
  }

  /** No shift of any gesture. */
  public static GestureShifts none(GestureTemplates templates, double variance) {
    double[] variances = new double[templates.count()];
    Arrays.fill(variances, variance);
    return new GestureShifts(new double[templates.count()][templates.space.size()], variances);
  }

  /** From 0 for a gesture that is unseen to 1 for one whose shift is certain. */
  public double trust(int gesture) {
    return 1 / (1 + variances[gesture]);
  }

  /** The templates, moved. */
  public double[][] moved(GestureTemplates templates) {
    double[][] moved = new double[means.length][];
    Arrays.setAll(moved, k -> VectorMath.plus(templates.means[k], 1, means[k]));
    return moved;
  }

  public void write(DataOutput out) throws IOException {
    Stored.writeRows(out, means);
    Doubles.writeSized(out, variances);
  }

  public static GestureShifts read(DataInput in) throws IOException {
    return new GestureShifts(Stored.readRows(in), Doubles.readSized(in));
  }
}

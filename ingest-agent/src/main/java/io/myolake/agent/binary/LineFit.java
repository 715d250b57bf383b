package io.myolake.agent.binary;

/** The least-squares line through points that come one at a time. */
final class LineFit {
  private long count;
  private double meanX;
  private double meanY;
  private double spread;
  private double joint;

  void add(double x, double y) {
    count++;
    double dx = x - meanX;
    meanX += dx / (double) count;
    meanY += (y - meanY) / (double) count;
    spread += dx * (x - meanX);
    joint += dx * (y - meanY);
  }

  /** 0 until two points differ in x. */
  double slope() {
    return spread > 0 ? joint / spread : 0;
  }

  double at(double x) {
    return meanY + slope() * (x - meanX);
  }
}

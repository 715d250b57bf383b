package io.myolake.agent.simulator;

/** Makes the samples of one simulated stream, one instant after another. */
interface Sensor {
  /** Writes each channel's value at a time in seconds, in the stream's unit. */
  void sample(double time, double[] values);
}

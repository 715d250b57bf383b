package io.myolake.lakehouse.write;

/**
 * The pose of the forearm, as the tables hold it.
 *
 * @param elevation in degrees
 * @param roll in degrees
 * @param height in metres; NaN without a barometer
 * @deprecated as {@link Rows} is
 */
@Deprecated
public record ArmPose(double elevation, double roll, double height) {}

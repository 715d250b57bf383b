package io.myolake.signal.correction;

import static org.assertj.core.api.Assertions.assertThat;

import io.myolake.signal.correction.internal.fit.MapFit;
import io.myolake.signal.correction.internal.fit.Sharpening;
import io.myolake.signal.correction.internal.gesture.FeatureTransform;
import io.myolake.signal.correction.internal.gesture.GestureTemplates;
import io.myolake.signal.correction.internal.gesture.RingRotation;
import io.myolake.signal.correction.internal.gesture.VectorMath;
import org.junit.jupiter.api.Test;

class SharpeningTest {
  private final GestureTemplates templates = Wearer.withReference(1).get().reference().templates();
  private final FeatureTransform identity =
      new FeatureTransform(
          RingRotation.NONE,
          new double[0][][],
          new double[templates.space.size()],
          new double[0][],
          new double[0][],
          new double[8]);

  private FeatureTransform bent(double[][] means, MapFit.Pull pull) {
    double[][] shares = new double[means.length][means.length];
    for (int k = 0; k < means.length; k++) {
      shares[k][k] = 1;
    }
    return Sharpening.of(templates, identity, means, shares, pull);
  }

  private int nearest(double[] vector) {
    double[] distances =
        templates.distances(templates.borderMetric.whiten(vector), null, templates.borderPoints);
    VectorMath.scale(distances, -1);
    return VectorMath.largest(distances);
  }

  @Test
  void gesturesThatAreToldApartStayAsTheyAre() {
    assertThat(bent(templates.means, MapFit.CALIBRATED)).isSameAs(identity);
  }

  @Test
  void aGestureBeyondABorderIsBroughtBackAndTheOthersStayOnTheirSides() {
    double[][] means = templates.means.clone();
    means[2] = VectorMath.plus(means[2], 0.55, VectorMath.minus(means[3], means[2]));
    assertThat(nearest(means[2])).isEqualTo(3);
    FeatureTransform map = bent(means, MapFit.CALIBRATED);

    for (int k = 0; k < means.length; k++) {
      assertThat(nearest(map.map(means[k]))).isEqualTo(k);
    }
    assertThat(bent(means, MapFit.WARY)).isSameAs(identity);
  }
}

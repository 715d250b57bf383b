package io.myolake.training;

import java.io.DataOutput;
import java.io.IOException;

/** What has been fitted to scaled inputs. */
interface Learner {
  Answer answer(double[] input);

  void write(DataOutput out) throws IOException;
}

package io.myolake.jobs.internal;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import org.apache.flink.api.common.typeutils.TypeSerializer;
import org.apache.flink.api.common.typeutils.base.array.IntPrimitiveArraySerializer;
import org.apache.flink.core.memory.DataInputDeserializer;
import org.apache.flink.core.memory.DataOutputSerializer;
import org.junit.jupiter.api.Test;

class LentValueTest {
  private static final TypeSerializer<int[]> INTS = IntPrimitiveArraySerializer.INSTANCE;

  private static int[] written(LentValue<int[]> loan) throws IOException {
    DataOutputSerializer out = new DataOutputSerializer(16);
    loan.write(out);
    return INTS.deserialize(new DataInputDeserializer(out.getCopyOfBuffer()));
  }

  @Test
  void aSnapshotGetsTheValueAsItWasLentThoughTheTaskHasChangedItSince() throws IOException {
    int[] value = {1};
    LentValue<int[]> loan = new LentValue<>(value, INTS);

    assertThat(loan.takeBackFromOne()).isSameAs(value);
    value[0] = 2;

    assertThat(written(loan)).containsExactly(1);
  }

  @Test
  void aSecondSnapshotStillGetsItAfterTheFirstHas() throws IOException {
    LentValue<int[]> loan = new LentValue<>(new int[] {1}, INTS);
    assertThat(written(loan)).containsExactly(1);

    loan.takeBack()[0] = 2;

    assertThat(written(loan)).containsExactly(1);
  }
}

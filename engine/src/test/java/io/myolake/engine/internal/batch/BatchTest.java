package io.myolake.engine.internal.batch;

import static io.myolake.engine.internal.batch.ColumnType.FLOAT;
import static io.myolake.engine.internal.batch.ColumnType.FLOATS;
import static io.myolake.engine.internal.batch.ColumnType.LONG;
import static io.myolake.engine.internal.batch.ColumnType.TEXT;
import static io.myolake.engine.internal.batch.ColumnType.TIME;
import static org.assertj.core.api.Assertions.assertThat;

import io.myolake.schemas.Micros;
import java.time.Instant;
import java.util.List;
import java.util.Optional;
import java.util.Random;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;

class BatchTest {
  private record Row(
      Long count, double share, Instant time, String text, float[] list, float[] more) {}

  private static final TableSpec<Row> TABLE =
      new Columns<Row>()
          .optional("count", LONG, "", Row::count)
          .optional("share", FLOAT, "", Row::share)
          .optional("time", TIME, "", Row::time)
          .optional("text", TEXT, "", Row::text)
          .optional("list", FLOATS, "", Row::list)
          .table("t", TableSpec.Source.DERIVED, TableSpec.Partitioning.NONE, "")
          .withLists(
              (row, lists) ->
                  Optional.ofNullable(row.more).ifPresent(more -> lists.accept("more", more)));

  private static float[] list(Random random) {
    float[] list = new float[random.nextInt(20)];
    IntStream.range(0, list.length)
        .forEach(i -> list[i] = random.nextInt(9) == 0 ? Float.NaN : random.nextFloat());
    return random.nextInt(3) == 0 ? null : list;
  }

  @Property(seed = "21", tries = 100)
  void givesBackEachValueAndEachNull(@ForAll long seed) {
    Random random = new Random(seed);
    List<Row> rows =
        IntStream.range(0, random.nextInt(80))
            .mapToObj(
                i ->
                    new Row(
                        random.nextBoolean() ? null : random.nextLong(),
                        List.of(0.5, -0.0, Double.NaN, 1e300).get(random.nextInt(4)),
                        random.nextBoolean() ? null : Micros.toInstant(random.nextLong() >> 5),
                        random.nextBoolean() ? null : "t" + i,
                        list(random),
                        i < 9 ? null : list(random)))
            .toList();
    Batch batch = new Batch(TABLE);

    long bytes = rows.stream().mapToLong(row -> batch.add(TABLE, row)).sum();

    assertThat(batch.size()).isEqualTo(rows.size());
    assertThat(batch.bytes()).isEqualTo(bytes);
    for (int i = 0; i < rows.size(); i++) {
      Row row = rows.get(i);
      int place = i;
      assertThat(
              Stream.of("count", "share", "time", "text", "list", "more")
                  .map(column -> batch.get(column, place))
                  .toArray())
          .isEqualTo(
              new Object[] {
                row.count,
                Math.abs(row.share) < 1 ? (Object) (float) row.share : null,
                row.time,
                row.text,
                row.list,
                row.more
              });
    }
  }
}

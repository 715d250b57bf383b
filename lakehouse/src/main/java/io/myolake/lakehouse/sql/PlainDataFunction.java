package io.myolake.lakehouse.sql;

import io.myolake.lakehouse.StoredFrames;
import io.myolake.lakehouse.internal.SampleChecksum;
import io.myolake.schemas.Block;
import io.myolake.schemas.Layout;
import io.myolake.schemas.Modality;
import io.myolake.schemas.SampleClock;
import io.myolake.schemas.SampleType;
import io.myolake.schemas.Samples;
import io.myolake.schemas.StreamInfo;
import java.nio.ByteBuffer;
import java.sql.Connection;
import java.sql.SQLException;
import java.time.Instant;
import java.util.HexFormat;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.function.Function;
import org.duckdb.DuckDBDataChunkReader;
import org.duckdb.DuckDBFunctions;
import org.duckdb.DuckDBWritableVector;
import org.jspecify.annotations.Nullable;

/**
 * The SQL functions that decode a block. Bytes and lists pass as text, since the driver's functions
 * take neither.
 */
final class PlainDataFunction {
  private volatile @Nullable RuntimeException failure;

  /** The driver has no words for an error that comes while a result streams. */
  void throwFailure() {
    RuntimeException own = failure;
    failure = null;
    if (own != null) {
      throw own;
    }
  }

  void register(Connection connection) throws SQLException {
    register(
        connection,
        "myolake_decode",
        samples -> {
          byte[] plain = new byte[samples.data().remaining()];
          samples.data().get(plain);
          return HexFormat.of().formatHex(plain);
        });
    register(connection, "myolake_counts", PlainDataFunction::counts);
  }

  private void register(Connection connection, String name, Function<Samples, String> spelling)
      throws SQLException {
    DuckDBFunctions.scalarFunction()
        .withName(name)
        .withParameters(
            String.class, String.class, String.class, Integer.class, Integer.class, Long.class)
        .withReturnType(String.class)
        .withVectorizedFunction(
            (in, out) -> {
              try {
                decode(in, out, spelling);
              } catch (RuntimeException e) {
                failure = e;
                throw e;
              }
            })
        .register(connection);
  }

  private static void decode(
      DuckDBDataChunkReader in, DuckDBWritableVector out, Function<Samples, String> spelling) {
    for (long row = 0; row < in.rowCount(); row++) {
      if (in.vector(1).isNull(row)) {
        out.setNull(row);
      } else {
        SampleType type = SampleType.valueOf(in.vector(2).getString(row).toUpperCase(Locale.ROOT));
        int channels = in.vector(3).getInt(row);
        int count = in.vector(4).getInt(row);
        byte[] plain =
            StoredFrames.plain(
                in.vector(0).getString(row),
                HexFormat.of().parseHex(in.vector(1).getString(row)),
                type,
                channels,
                count);
        SampleChecksum.check(
            plain, in.vector(5).getLong(row) < 0 ? null : in.vector(5).getLong(row));
        out.setString(
            row,
            spelling.apply(
                new Samples(type, channels, count, ByteBuffer.wrap(plain), List.of(), List.of())));
      }
    }
  }

  /**
   * A list for each instant, with each channel's sample as it is stored, or null if that is not
   * finite.
   */
  private static String counts(Samples samples) {
    StreamInfo any =
        new StreamInfo(
            "any",
            Modality.OTHER,
            Layout.NONE,
            1,
            null,
            StreamInfo.numbered(samples.channels()),
            Map.of());
    double[][] values =
        new Block(any, 0, samples, List.of(), List.of(), new SampleClock(0, Instant.EPOCH, 1), null)
            .values();
    boolean whole = samples.type() != SampleType.FLOAT32 && samples.type() != SampleType.FLOAT64;
    StringBuilder text = new StringBuilder(6 * samples.channels() * samples.count()).append('[');
    for (int i = 0; i < samples.count(); i++) {
      text.append(i == 0 ? "[" : ",[");
      for (double[] channel : values) {
        if (whole) {
          text.append((int) channel[i]);
        } else if (Double.isNaN(channel[i])) {
          text.append("NULL");
        } else {
          text.append(channel[i]);
        }
        text.append(',');
      }
      text.setCharAt(text.length() - 1, ']');
    }
    return text.append(']').toString();
  }
}

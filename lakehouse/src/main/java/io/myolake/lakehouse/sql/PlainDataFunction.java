package io.myolake.lakehouse.sql;

import io.myolake.lakehouse.StoredFrames;
import io.myolake.lakehouse.internal.SampleChecksum;
import io.myolake.schemas.SampleType;
import java.sql.Connection;
import java.sql.SQLException;
import java.util.HexFormat;
import java.util.Locale;
import org.duckdb.DuckDBDataChunkReader;
import org.duckdb.DuckDBFunctions;
import org.duckdb.DuckDBWritableVector;
import org.jspecify.annotations.Nullable;

/**
 * The SQL function behind {@code plain_data}. Bytes pass as hexadecimal text, since the driver's
 * functions take no blobs.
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
    DuckDBFunctions.scalarFunction()
        .withName("myolake_decode")
        .withParameters(
            String.class, String.class, String.class, Integer.class, Integer.class, Long.class)
        .withReturnType(String.class)
        .withVectorizedFunction(
            (in, out) -> {
              try {
                decode(in, out);
              } catch (RuntimeException e) {
                failure = e;
                throw e;
              }
            })
        .register(connection);
  }

  private static void decode(DuckDBDataChunkReader in, DuckDBWritableVector out) {
    for (long row = 0; row < in.rowCount(); row++) {
      if (in.vector(1).isNull(row)) {
        out.setNull(row);
      } else {
        byte[] plain =
            StoredFrames.plain(
                in.vector(0).getString(row),
                HexFormat.of().parseHex(in.vector(1).getString(row)),
                SampleType.valueOf(in.vector(2).getString(row).toUpperCase(Locale.ROOT)),
                in.vector(3).getInt(row),
                in.vector(4).getInt(row));
        SampleChecksum.check(
            plain, in.vector(5).getLong(row) < 0 ? null : in.vector(5).getLong(row));
        out.setString(row, HexFormat.of().formatHex(plain));
      }
    }
  }
}

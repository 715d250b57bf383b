package io.myolake.agent.internal.array;

import io.myolake.agent.format.Contents;
import io.myolake.agent.format.Format;
import io.myolake.agent.format.Opening;
import java.io.IOException;
import java.nio.ByteOrder;
import java.util.List;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/** An .npy file of one or two dimensions. Time runs along the longer. */
public final class NumPyArray implements Format {
  private static final int LONGEST_HEADER = 1 << 16;

  @Override
  public List<String> endings() {
    return List.of(".npy");
  }

  @Override
  public @Nullable Contents read(Opening file) throws IOException {
    if (!file.start(12).matches("(?s)\u0093NUMPY.{6}")) {
      return null;
    }
    String head = file.start(LONGEST_HEADER);
    // The header ends with a line, wherever its length is written.
    int end = head.indexOf('\n', 12);
    String header = end < 0 ? "" : head.substring(0, end);
    Matcher kind = Pattern.compile("'descr': ?'([<>|=])([a-zA-Z])(\\d\\d?)'").matcher(header);
    Matcher shape = Pattern.compile("'shape': ?\\(([\\d, L]{0,200})\\)").matcher(header);
    NumberType type =
        kind.find()
            ? NumberType.of(
                kind.group(2).charAt(0),
                Integer.parseInt(kind.group(3)),
                kind.group(1).equals(">") ? ByteOrder.BIG_ENDIAN : ByteOrder.LITTLE_ENDIAN)
            : null;
    if (type == null || !shape.find()) {
      throw file.invalid(
          "its array is not of plain integers or floats. Save it as samples by channels, in float32 or the like");
    }
    long[] sizes =
        Pattern.compile("\\d{1,15}")
            .matcher(shape.group(1))
            .results()
            .mapToLong(size -> Long.parseLong(size.group()))
            .filter(size -> size != 1)
            .toArray();
    if (sizes.length == 0 || sizes.length > 2) {
      throw file.invalid(
          "its array has the dimensions ("
              + shape.group(1)
              + "). Save each trial by itself, as samples by channels");
    }
    boolean tall = sizes.length == 1 || sizes[0] >= sizes[1];
    long channels = sizes.length == 1 ? 1 : Math.min(sizes[0], sizes[1]);
    return SampleArray.numbered(
        SampleArray.contents(
            file,
            file.path(),
            end + 1,
            type,
            channels,
            sizes[tall ? 0 : 1],
            tall == header.matches("(?s).*'fortran_order': ?True.*")),
        channels,
        file.givenRate());
  }
}

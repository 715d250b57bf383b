package example;

import io.myolake.agent.format.Channel;
import io.myolake.agent.format.Contents;
import io.myolake.agent.format.Cursor;
import io.myolake.agent.format.Format;
import io.myolake.agent.format.Opening;
import java.io.BufferedInputStream;
import java.io.IOException;
import java.io.InputStream;
import java.nio.ByteBuffer;
import java.nio.file.Files;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * A made-up logger's files: the letters LOG1, a byte with the number of channels, two with the
 * rate, and then two for each channel and instant, in steps of 0.5 uV. The highest byte is first.
 */
public final class LoggerFormat implements Format {
  private static final int HEADER = 7;

  /** The files of a folder with these endings are read too. */
  @Override
  public List<String> endings() {
    return List.of("log1");
  }

  @Override
  public @Nullable Contents read(Opening file) throws IOException {
    String header = file.start(HEADER);
    if (header.length() < HEADER || !header.startsWith("LOG1")) {
      return null;
    }
    int count = header.charAt(4);
    int rate = header.charAt(5) << 8 | header.charAt(6);
    if (count == 0 || rate == 0 || (Files.size(file.path()) - HEADER) % (2L * count) != 0) {
      throw file.invalid("its header does not fit its length");
    }
    Contents contents = new Contents(chosen -> rows(file, count, chosen));
    for (int index = 0; index < count; index++) {
      contents.add(Channel.of(index, "EMG " + (index + 1), rate, "uV").scaled(0.5, 0));
    }
    return contents;
  }

  private static Cursor rows(Opening file, int count, List<Channel> chosen) throws IOException {
    InputStream in = new BufferedInputStream(Files.newInputStream(file.path()));
    in.skipNBytes(HEADER);
    return new Cursor() {
      @Override
      public boolean next(Row row) throws IOException {
        ByteBuffer instant = ByteBuffer.wrap(in.readNBytes(2 * count));
        if (instant.limit() < 2 * count) {
          return false;
        }
        for (int i = 0; i < chosen.size(); i++) {
          row.values[i] = instant.getShort(2 * chosen.get(i).index());
        }
        return true;
      }

      @Override
      public void close() throws IOException {
        in.close();
      }
    };
  }
}

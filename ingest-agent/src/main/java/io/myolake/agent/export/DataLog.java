package io.myolake.agent.export;

import io.myolake.agent.format.Channel;
import io.myolake.agent.format.Contents;
import io.myolake.agent.format.Opening;
import io.myolake.agent.text.Cells;
import io.myolake.agent.text.TextFile;
import io.myolake.schemas.Modality;
import java.io.IOException;
import java.util.List;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/**
 * The text of Biometrics' DataLOG: a sentence for each channel, over columns of different lengths.
 */
final class DataLog extends Export {
  private static final Pattern CHANNEL =
      Pattern.compile(
          "(?i)\"?(?:Channel \\d+: '(.{0,200})', \\d+ values, engineering units: ([^,]*)|Digitals combined).*");

  DataLog() {
    super("File Name: [^\n]*\nChannel \\d+: '");
  }

  @Override
  Contents read(Opening file, TextFile text) throws IOException {
    List<Matcher> channels =
        text.lines().stream().skip(1).map(CHANNEL::matcher).takeWhile(Matcher::matches).toList();
    // It states the rate only where a slower channel has been brought to it.
    double stated = Cells.number(stated(text, ".{0,400} to (\\d+) samples per second"));
    double rate = Double.isNaN(stated) ? file.givenRate() : stated;
    ExportLayout sheet =
        new ExportLayout(file, text, text.head().get(channels.size()).line(), channels.size());
    sheet.ragged = true;
    Contents contents = new Contents(sheet::open);
    for (int column = 0; column < channels.size(); column++) {
      Matcher channel = channels.get(column);
      contents.add(
          channel.group(1) == null
              ? Channel.of(column, "digital", rate, "").in("digital").measuring(Modality.OTHER)
              : Channel.of(column, channel.group(1), rate, channel.group(2).strip()));
    }
    return contents;
  }
}

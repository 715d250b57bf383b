package io.myolake.agent.export;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.myolake.agent.format.Channel;
import io.myolake.agent.format.Contents;
import io.myolake.agent.format.Opening;
import io.myolake.agent.text.TextFile;
import io.myolake.agent.text.Times;
import io.myolake.schemas.Layout;
import io.myolake.schemas.Limits;
import io.myolake.schemas.Modality;
import io.myolake.settings.Setting;
import io.myolake.settings.Yaml;
import java.io.IOException;
import java.util.Comparator;
import java.util.List;
import java.util.Map;

/** The files of BITalino and biosignalsplux: a line of JSON, by device address, over counts. */
final class OpenSignals extends Export {

  OpenSignals() {
    super("# OpenSignals Text File Format");
  }

  @Override
  Contents read(Opening file, TextFile text) throws IOException {
    String json = stated(text, "#\\s*(\\{.*)");
    if (!(Yaml.read(json.getBytes(UTF_8)) instanceof Map<?, ?> byAddress) || byAddress.isEmpty()) {
      throw file.invalid("its second line must describe its devices in JSON");
    }
    List<Setting> devices =
        byAddress.values().stream()
            .map(Setting::of)
            .sorted(
                Comparator.comparingInt(
                    device ->
                        device.get("position").isSet() ? device.get("position").whole(0, 999) : 0))
            .toList();
    int heading =
        find(
            file, text, "the line EndOfHeader", row -> row.cell(0).matches("(?i)#\\s*EndOfHeader"));
    ExportLayout sheet =
        new ExportLayout(
            file,
            text,
            text.head().get(heading).line(),
            devices.stream().mapToInt(device -> device.get("column").items().size()).sum());
    Contents contents = new Contents(sheet::open);
    Setting first = devices.get(0);
    boolean bitalino = first.get("device").text().startsWith("bitalino");
    contents.madeBy(bitalino ? "bitalino" : "biosignalsplux", Layout.NONE);
    if (first.get("date").isSet() && first.get("time").isSet()) {
      // Its minutes and seconds have no leading zeros.
      String time = first.get("time").text().replaceAll(":(\\d)(?!\\d)", ":0$1");
      contents.startsAsWritten(Times.parse(first.get("date").text() + " " + time).orElse(null));
    }
    sheet.pace = sheet.pace.counting(sheet, 0, bitalino ? 16 : 1 << 16);
    int column = 0;
    for (Setting device : devices) {
      double rate = device.get("sampling rate").number(1e-3, Limits.RATE);
      List<String> labels = device.get("label").items().stream().map(Setting::text).toList();
      List<Setting> sensors = device.get("sensor").items();
      List<Setting> columns = device.get("column").items();
      for (int i = 0; i < columns.size(); i++, column++) {
        String name = columns.get(i).text();
        // The analog channels come last.
        int analog = i - (columns.size() - sensors.size());
        if (analog >= 0) {
          String sensor = sensors.get(analog).text();
          Modality modality =
              sensor.matches("(?i)RAW.*")
                  ? null
                  : sensor.matches("(?i)(ACC|XYZ).*")
                      ? Modality.ACCEL
                      : sensor.matches("(?i).*EMG.*") ? Modality.EMG : Modality.OTHER;
          contents.add(
              Channel.of(column, analog < labels.size() ? labels.get(analog) : name, rate, "")
                  .measuring(modality));
        } else if (!name.equals("nSeq")) {
          contents.add(Channel.of(column, name, rate, "").in("digital").measuring(Modality.OTHER));
        }
      }
    }
    return contents;
  }
}

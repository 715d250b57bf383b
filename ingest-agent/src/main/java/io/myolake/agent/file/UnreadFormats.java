package io.myolake.agent.file;

import io.myolake.agent.format.Opening;
import java.io.IOException;
import java.util.Locale;
import java.util.Map;
import java.util.regex.Pattern;

/**
 * Kinds of file that are known and not read. Each is refused by its name, with the way to one that
 * is read.
 */
final class UnreadFormats {
  private static final Map<String, String> BY_ENDING =
      Map.of(
          "otb\\+?|otb4",
              "a recording of OT Bioelettronica's OTBioLab+. Export it there as a MAT file",
          "acq", "a recording of Biopac's AcqKnowledge. Save it there as a MAT or text file",
          "adicht", "a recording of LabChart. Export it there as a MAT or text file",
          "hpf|shpf|delsys",
              "a recording of Delsys. Convert it with the Delsys File Utility to a MAT or CSV file",
          "smrx?", "a recording of Spike2. Export it there as a MAT file",
          "tdms", "a TDMS file of LabVIEW. Export it as an .lvm or CSV file",
          "xls|ods", "a workbook of an older or other kind. Save it as .xlsx or CSV",
          "npz", "an archive of NumPy's arrays. Save the signal alone with numpy.save",
          "parquet", "a Parquet file, which the command myolake reads and the small agent does not",
          "zip|tar|tgz|7z|rar", "an archive. Unpack it, and give its folder");
  private static final Pattern CYTON_CARD =
      Pattern.compile("(?m)^\\p{XDigit}\\p{XDigit}(,\\p{XDigit}{6}){8,16}[,\\r\\n]");

  private UnreadFormats() {}

  static void refuse(Opening file) throws IOException {
    String start = file.start(4096);
    String ending =
        String.valueOf(file.path().getFileName())
            .toLowerCase(Locale.ROOT)
            .replaceFirst("(?s).*\\.", "");
    for (Map.Entry<String, String> kind : BY_ENDING.entrySet()) {
      // Programs also give such names to text.
      if (ending.matches(kind.getKey())
          && start.matches("(?s)(?![\u00ff\u00fe]{2}|\u001f\u008b).*[\\x00-\\x08].*")) {
        throw file.invalid("it is " + kind.getValue());
      }
    }
    if (CYTON_CARD
            .matcher(start)
            .results()
            .filter(row -> row.group().matches("(?s).*[A-DFa-df].*"))
            .count()
        > 2) {
      throw file.invalid(
          "it is the hexadecimal file of a Cyton's SD card, which states neither its rate nor its gains. Convert it with OpenBCI's GUI");
    }
    if (start.matches("(?s).{0,3}Brain ?Vision Data Exchange Marker.*")) {
      throw file.invalid("it holds the markers of a BrainVision recording. Give its .vhdr file");
    }
    if (start.matches("(?s).{0,3}(FILE_VERSION\\s[^\n]*\n)?NO_OF_FRAMES\\s.*")) {
      throw file.invalid(
          "it holds the markers of a Qualisys export. Give its analog data, whose name ends in _a.tsv");
    }
  }
}

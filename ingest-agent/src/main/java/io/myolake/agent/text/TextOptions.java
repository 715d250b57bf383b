package io.myolake.agent.text;

import io.myolake.schemas.Layout;
import io.myolake.schemas.Modality;
import java.nio.charset.Charset;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * What a user has said about a text file, beyond what it says itself.
 *
 * @param rate in Hz
 * @param label for the whole file
 * @param position for the whole file
 * @param labelColumn a name, or a number from 1
 * @param ignoredColumns names, or numbers from 1
 * @param decimalMark a point or a comma
 * @param header the names of the columns, if the file has as many and names none
 * @param sparse whether cells are empty by design, between the samples of slower streams
 * @param oneOfSeveral whether the options are for several files, so that this one may lack a column
 *     that they name
 */
public record TextOptions(
    Modality modality,
    Layout layout,
    @Nullable Double rate,
    @Nullable String unit,
    @Nullable String label,
    @Nullable String position,
    @Nullable String labelColumn,
    List<String> ignoredColumns,
    @Nullable Character decimalMark,
    @Nullable Charset encoding,
    List<String> header,
    boolean sparse,
    boolean oneOfSeveral) {
  /** These options for the table of a device whose profile says more. */
  public TextOptions forDevice(double rowRate, List<String> names, boolean slowerStreams) {
    return new TextOptions(
        modality,
        layout,
        rowRate,
        unit,
        label,
        position,
        labelColumn,
        ignoredColumns,
        decimalMark,
        encoding,
        names,
        slowerStreams,
        oneOfSeveral);
  }

  /** These options for each file of a folder. */
  public TextOptions forEachFile() {
    return new TextOptions(
        modality,
        layout,
        rate,
        unit,
        label,
        position,
        labelColumn,
        ignoredColumns,
        decimalMark,
        encoding,
        header,
        sparse,
        true);
  }
}

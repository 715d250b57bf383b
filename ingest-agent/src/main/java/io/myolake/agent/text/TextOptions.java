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
    @Nullable Charset encoding) {}

package io.myolake.engine.internal.table;

import io.myolake.schemas.RecordingId;
import io.myolake.schemas.SampleClock;
import io.myolake.schemas.StreamInfo;

/**
 * The stream that some rows are of.
 *
 * @param recipe its id
 * @param clock that of its latest block
 */
public record StreamContext(RecordingId id, StreamInfo stream, String recipe, SampleClock clock) {}

package io.myolake.jobs.recording;

import io.myolake.lakehouse.write.Rows;

/** Where processing a message puts its results: rows, and what correction learns of the subject. */
public record Output(Rows rows, Histories histories) {}

package io.myolake.jobs.recording;

import io.myolake.lakehouse.write.Rows;

/**
 * Where processing a message puts its results: rows, what correction learns of the subject, and
 * predictions.
 */
public record Output(Rows rows, Histories histories, Predicting predicting) {}

package io.myolake.training;

import org.jspecify.annotations.Nullable;

/**
 * What a model makes of one window.
 *
 * @param label null for a regression
 * @param values of the targets; empty for a classifier
 * @param confidence from 0 to 1
 */
@SuppressWarnings("ArrayRecordComponent") // Answers are never compared.
public record Answer(@Nullable String label, double[] values, double confidence) {
  Answer(String label, double confidence) {
    this(label, new double[0], confidence);
  }
}

package io.myolake.lakehouse.write;

import java.time.Instant;

/**
 * The Kafka message that a row comes from.
 *
 * @param log names one partition of one topic of one cluster
 * @param time the message's timestamp
 */
public record Origin(String log, long offset, Instant time) {}

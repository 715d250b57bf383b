package io.myolake.dashboard;

import java.util.Locale;

/** What can be wrong. A critical one means that data is being lost, or is not being stored. */
public enum Alert {
  DOWN(true),
  KAFKA_UNREACHABLE(true),
  LAKE_UNREACHABLE(true),
  JOB_FAILING(true),
  LAG(true),
  MESSAGES_LOST(true),
  SAMPLES_LOST(true),
  DEVICE_SILENT(false),
  SPOOL_FILLING(false),
  PACKET_LOSS(false),
  MESSAGES_REJECTED(false),
  STALE(false),
  DISK_LOW(false),
  WITHDRAWAL_UNFINISHED(false),
  STORAGE_DAMAGED(true),
  ROWS_LOST(false),
  NEEDS_CALIBRATION(false),
  MODEL_UNMATCHED(false),
  BACKUP_OLD(false);

  static final String CRITICAL = "critical";
  static final String WARNING = "warning";

  private final boolean critical;

  Alert(boolean critical) {
    this.critical = critical;
  }

  /** critical or warning. */
  public String level() {
    return critical ? CRITICAL : WARNING;
  }

  @Override
  public String toString() {
    return name().toLowerCase(Locale.ROOT).replace('_', '-');
  }
}

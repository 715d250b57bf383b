package io.myolake.runtime;

import io.myolake.agent.file.Key;
import io.myolake.cli.annotation.Scope;
import io.myolake.lakehouse.Lake;
import io.myolake.lakehouse.StoredRecording;
import io.myolake.runtime.internal.home.HomeFolder;
import io.myolake.runtime.internal.mend.Mend;
import io.myolake.runtime.internal.mend.MendRun;
import io.myolake.runtime.internal.mend.RecordingEdit;
import io.myolake.schemas.Limits;
import io.myolake.schemas.internal.RecordingFacts;
import java.io.IOException;
import java.util.Collection;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/**
 * Some stored recordings, and the changes that mend them. None alters a sample, and each leaves the
 * tables as if the study had been run right the first time.
 */
public final class RecordingSelection {
  private final HomeFolder home;
  private final ProgressListener listener;
  private final Map<Key, String> names;

  RecordingSelection(HomeFolder home, ProgressListener listener, Map<Key, String> names) {
    this.home = home;
    this.listener = listener;
    this.names = Map.copyOf(names);
  }

  /** Deletes them. They can then be run again. */
  public Mending remove() {
    return mending(lake -> chosen(lake).stream().map(Mend::remove).toList());
  }

  /** Keeps them, but out of the views of current rows, new datasets and correction. */
  public Mending exclude(String reason) {
    Limits.checkText("reason", reason);
    return mending(
        lake ->
            ended(lake).stream()
                .filter(
                    each ->
                        !reason.equals(each.recording().attributes().get(RecordingFacts.EXCLUDED)))
                .map(each -> Mend.exclude(each, reason))
                .toList());
  }

  /** Undoes that. */
  public Mending include() {
    return mending(
        lake ->
            chosen(lake).stream()
                .filter(StoredRecording::isExcluded)
                .map(each -> Mend.exclude(each, null))
                .toList());
  }

  /** Ends those that are open. Frames that still come are stored, and wait for reprocessing. */
  public Mending end() {
    return mending(
        lake -> chosen(lake).stream().filter(each -> !each.ended()).map(Mend::end).toList());
  }

  /**
   * Changes some of their facts.
   *
   * @param facts by the manifest's columns, and by channels and order
   * @param stream the one whose rate, unit and so on change; null for the only one, or else emg
   * @throws IllegalArgumentException for a fact that is unknown, and later for one that is invalid
   */
  public Mending set(Map<String, String> facts, @Nullable String stream) {
    RecordingEdit edit = new RecordingEdit(facts, stream);
    return mending(lake -> edit.of(lake, ended(lake)));
  }

  private Mending mending(Mend.Planner planner) {
    return new Mending(new MendRun(home, listener), planner);
  }

  List<StoredRecording> chosen(Lake lake) throws IOException {
    String subject = names.getOrDefault(Key.SUBJECT, "");
    Collection<StoredRecording> stored = StoredRecording.ofSubjectsNamed(lake, subject);
    try {
      return new Scope(stored.isEmpty() ? StoredRecording.all(lake).values() : stored)
          .matching(
              names.getOrDefault(Key.STUDY, ""),
              subject,
              names.getOrDefault(Key.SESSION, ""),
              names.getOrDefault(Key.RECORDING, ""));
    } catch (IllegalArgumentException e) {
      throw new IOException(e.getMessage(), e);
    }
  }

  private List<StoredRecording> ended(Lake lake) throws IOException {
    List<StoredRecording> chosen = chosen(lake);
    for (StoredRecording each : chosen) {
      if (!each.ended()) {
        throw new IOException(
            "Cannot change "
                + each.id()
                + ": it has not ended. Stop its agent, or if that will not come back, use recording end");
      }
    }
    return chosen;
  }
}

package io.myolake.runtime.internal.study;

import io.myolake.lakehouse.Found;
import io.myolake.lakehouse.Lake;
import io.myolake.lakehouse.StoredRecording;
import io.myolake.lakehouse.dataset.Annotation;
import io.myolake.lakehouse.internal.study.StudyPlan;
import io.myolake.runtime.ProgressListener;
import io.myolake.schemas.internal.RecordingFacts;
import java.io.IOException;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.TreeSet;
import java.util.stream.Collectors;

/** Checks the visits that facts name. */
public final class VisitNames {
  private VisitNames() {}

  /**
   * Warns of those that are neither planned nor stated for a recording, since their facts reach no
   * window.
   */
  public static void warnOfUnknown(
      Lake lake,
      List<Annotation> annotations,
      Map<Long, Annotation.Occasion> occasions,
      ProgressListener listener)
      throws IOException {
    Set<String> named =
        occasions.values().stream()
            .map(Annotation.Occasion::visit)
            .filter(Objects::nonNull)
            .collect(Collectors.toCollection(TreeSet::new));
    if (named.isEmpty()) {
      return;
    }
    Set<String> studies =
        annotations.stream().map(each -> each.subject().study()).collect(Collectors.toSet());
    Set<String> known = new TreeSet<>();
    StudyPlan.all(lake).byStudy().values().stream()
        .filter(plan -> studies.contains(plan.study()))
        .forEach(plan -> known.addAll(plan.visits().keySet()));
    StoredRecording.all(lake).values().stream()
        .filter(each -> studies.contains(each.id().study()))
        .map(each -> each.recording().attributes().get(RecordingFacts.VISIT))
        .filter(Objects::nonNull)
        .forEach(known::add);
    named.removeAll(known);
    named.stream()
        .limit(3)
        .forEach(
            visit ->
                listener.warn(
                    Found.unknown("visit", visit, known, "the study")
                        + ". Its facts reach no window until a session has it"));
  }
}

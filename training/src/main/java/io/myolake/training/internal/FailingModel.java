package io.myolake.training.internal;

import io.myolake.lakehouse.Lake;
import io.myolake.lakehouse.LakeTable;
import io.myolake.lakehouse.Subject;
import io.myolake.lakehouse.TableRow;
import io.myolake.training.Registry;
import io.myolake.training.Version;
import java.io.IOException;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.stream.Collectors;

/** A promoted model that does not work in a subject's latest session. */
public record FailingModel(Subject subject, String name, String session, boolean unmatched) {
  @Override
  public String toString() {
    return "\"" + name + "\" for " + subject + " in session " + session;
  }

  /**
   * By each subject's latest session that shows anything, for the versions that are promoted now.
   */
  public static List<FailingModel> all(Lake lake) throws IOException {
    if (lake.isEmpty(LakeTable.MODEL_HEALTH)) {
      return List.of();
    }
    Registry registry = new Registry(lake);
    Map<String, Version> promoted =
        registry.versions().stream()
            .filter(registry::isPromoted)
            .collect(Collectors.toMap(Version::model, version -> version));
    Map<String, TableRow> latest = new TreeMap<>();
    for (TableRow row : lake.rows(LakeTable.MODEL_HEALTH)) {
      Version version = promoted.get(row.text("model"));
      // A subject's own model takes the place of a pooled one.
      if (version != null
          && !row.text("state").equals("unknown")
          && registry
              .promoted(new Version.Line(row.text("study"), row.text("subject"), row.text("name")))
              .orElse(version)
              .equals(version)) {
        latest.merge(
            row.text("study") + "\n" + row.text("subject") + "\n" + row.text("name"),
            row,
            (a, b) -> b.time("session_time").isAfter(a.time("session_time")) ? b : a);
      }
    }
    return latest.values().stream()
        .filter(row -> !row.text("state").equals("ok"))
        .map(
            row ->
                new FailingModel(
                    new Subject(row.text("study"), row.text("subject")),
                    row.text("name"),
                    row.text("session"),
                    row.text("state").equals(HealthRefresh.UNMATCHED)))
        .toList();
  }
}

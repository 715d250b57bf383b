package io.myolake.engine.internal;

import io.myolake.engine.internal.table.DerivedTables;
import io.myolake.engine.internal.table.Step;
import io.myolake.schemas.Recording;
import io.myolake.schemas.StreamInfo;
import io.myolake.signal.Stored;
import io.myolake.signal.recipe.Recipe;
import java.io.DataInput;
import java.io.DataOutput;
import java.io.IOException;
import java.util.Collection;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;

/** The {@link DerivedTables#STEPS} of one recording. */
public final class RecordingSteps {
  /** Those that state of version 1 holds, without their names. */
  private static final List<String> FIRST = List.of("gait", "tracks");

  private final Step.Start start;
  private final Map<String, Step> steps = new LinkedHashMap<>();

  /** For a recording that has no streams yet. */
  public RecordingSteps(Recording recording, Recipe recipe) {
    this(
        new Step.Start(
            recipe,
            Objects.toString(recording.placement(), ""),
            Objects.toString(recording.device(), "")));
  }

  private RecordingSteps(Step.Start start) {
    this.start = start;
    DerivedTables.STEPS.forEach(step -> steps.put(step.name(), step.start().apply(start)));
  }

  /**
   * Adds a stream before its first samples, and says what keeps it from giving each step's rows.
   */
  public List<String> add(StreamInfo stream) {
    return steps.values().stream().flatMap(step -> step.add(stream).stream()).toList();
  }

  Collection<Step> all() {
    return steps.values();
  }

  void write(DataOutput out) throws IOException {
    out.writeUTF(start.placement());
    out.writeUTF(start.device());
    Stored.writeAll(out, steps.keySet(), (name, to) -> to.writeUTF(name));
    for (Step step : steps.values()) {
      step.write(out);
    }
  }

  /**
   * The streams must come in the order in which they were added. A step that the state lacks begins
   * with the next frame.
   */
  static RecordingSteps read(int version, DataInput in, Recipe recipe, List<StreamInfo> streams)
      throws IOException {
    RecordingSteps read = new RecordingSteps(new Step.Start(recipe, in.readUTF(), in.readUTF()));
    streams.forEach(read::add);
    for (String name : version == 1 ? FIRST : Stored.readAll(in, DataInput::readUTF)) {
      Step step = read.steps.get(name);
      if (step == null) {
        throw new IOException(
            "Cannot read the state of the step \""
                + name
                + "\": a later Myolake has written it. Upgrade this one");
      }
      step.read(in);
    }
    return read;
  }
}

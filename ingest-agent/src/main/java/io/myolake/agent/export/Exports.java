package io.myolake.agent.export;

import io.myolake.agent.format.Contents;
import io.myolake.agent.format.Format;
import io.myolake.agent.format.Opening;
import io.myolake.agent.text.TextFile;
import java.io.IOException;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** The makers' formats in text. A file's first lines are read once for all of them. */
public final class Exports implements Format {
  private static final List<Export> ALL =
      List.of(
          new OpenBci(),
          new BrainFlow(),
          new EmgWorks(),
          new TrignoDiscover(),
          new Noraxon(),
          new Vicon(),
          new OpenSignals(),
          new Shimmer(),
          new MyoCapture(),
          new DataLog(),
          new Insoles(),
          new LabChart(),
          new AcqKnowledge(),
          new Qualisys(),
          new LabView());

  @Override
  public List<String> endings() {
    return List.of(".lvm");
  }

  @Override
  public @Nullable Contents read(Opening file) throws IOException {
    String start = TextFile.opening(file.path(), file.options().encoding());
    for (Export export : ALL) {
      Contents contents = export.recognise(file, start);
      if (contents != null) {
        return contents;
      }
    }
    return null;
  }
}

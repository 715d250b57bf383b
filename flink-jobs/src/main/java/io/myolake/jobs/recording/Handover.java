package io.myolake.jobs.recording;

import io.myolake.jobs.state.Bytes;
import io.myolake.lakehouse.Lake;
import io.myolake.lakehouse.LakeTable;
import io.myolake.lakehouse.Subject;
import io.myolake.lakehouse.TableRow;
import io.myolake.lakehouse.write.Change;
import io.myolake.signal.correction.History;
import java.io.ByteArrayInputStream;
import java.io.ByteArrayOutputStream;
import java.io.DataInput;
import java.io.DataInputStream;
import java.io.DataOutput;
import java.io.DataOutputStream;
import java.io.IOException;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;

/**
 * What reprocessing has learned of a series. The live job takes it over when the series' next
 * recording begins, so that this is corrected toward the same reference under the same recipe.
 *
 * @param id tells it from earlier ones
 * @param basis that of the next recording
 */
public record Handover(String id, String basis, Map<String, History> histories) {
  private static final int VERSION = 1;

  /** The series' latest, if it has any. */
  public static Optional<Handover> of(Lake lake, Series series) throws IOException {
    for (TableRow row : lake.rows(LakeTable.HANDOVERS, series.subject().rows())) {
      if (isOf(series, row)) {
        return Optional.of(read(new DataInputStream(new ByteArrayInputStream(row.bytes("state")))));
      }
    }
    return Optional.empty();
  }

  /** The change that puts each in the place of its series' last. All are of one subject. */
  public static Change replacing(Lake lake, Subject subject, Map<Series, Handover> handovers)
      throws IOException {
    Change change =
        new Change(lake, LakeTable.HANDOVERS)
            .drop(
                subject.rows(),
                List.of("device", "placement"),
                row -> handovers.keySet().stream().anyMatch(series -> isOf(series, row)));
    for (Map.Entry<Series, Handover> each : handovers.entrySet()) {
      ByteArrayOutputStream state = new ByteArrayOutputStream();
      each.getValue().write(new DataOutputStream(state));
      change
          .row(subject.study(), subject.name())
          .with("device", each.getKey().device())
          .with("placement", each.getKey().placement())
          .with("state", state.toByteArray())
          .add();
    }
    return change;
  }

  private static boolean isOf(Series series, TableRow row) {
    return series.equals(
        new Series(
            series.subject(),
            row.optional("device", String.class),
            row.optional("placement", String.class)));
  }

  private void write(DataOutput out) throws IOException {
    HistoryFormat format = new HistoryFormat();
    out.writeByte(VERSION);
    out.writeByte(format.version());
    out.writeUTF(id);
    out.writeUTF(basis);
    out.writeInt(histories.size());
    for (Map.Entry<String, History> history : histories.entrySet()) {
      Bytes.writeText(out, history.getKey());
      format.write(history.getValue(), out);
    }
  }

  private static Handover read(DataInput in) throws IOException {
    HistoryFormat format = new HistoryFormat();
    int version = in.readUnsignedByte();
    int historyVersion = in.readUnsignedByte();
    if (version != VERSION || historyVersion > format.version()) {
      throw new IOException(
          "Cannot read a row of handovers that a later Myolake has written: upgrade this one");
    }
    Handover handover = new Handover(in.readUTF(), in.readUTF(), new HashMap<>());
    for (int count = in.readInt(); count > 0; count--) {
      handover.histories.put(Bytes.readText(in), format.read(historyVersion, in));
    }
    return handover;
  }
}

package io.myolake.agent.file;

import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.ByteArrayInputStream;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.HexFormat;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.function.BiConsumer;
import java.util.function.IntBinaryOperator;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import javax.sound.sampled.AudioFileFormat;
import javax.sound.sampled.AudioFormat;
import javax.sound.sampled.AudioInputStream;
import javax.sound.sampled.AudioSystem;
import us.hebi.matlab.mat.format.Mat5;
import us.hebi.matlab.mat.types.MatFile;
import us.hebi.matlab.mat.types.Matrix;
import us.hebi.matlab.mat.types.Sinks;

/** Small files of each format, made up from the formats' descriptions. */
final class Specimens {
  static final Map<String, String> EXPORTS =
      new TreeMap<>(
          Map.of(
              "openbci",
                  """
          %OpenBCI Raw EXG Data
          %Number of channels = 2
          %Sample Rate = 250 Hz
          Sample Index, EXG Channel 0, EXG Channel 1, Accel Channel 0, Accel Channel 1, Accel Channel 2, Timestamp, Marker Channel
          253, 1.5, -2, 0.1, 0.2, 1, 1700000000.000, 0
          254, 2.5, -3, 0, 0, 0, 1700000000.004, 0
          255, 3.5, -4, 0, 0, 0, 1700000000.008, 0
          0, 4.5, -5, 0, 0, 0, 1700000000.012, 0
          3, 5.5, -6, 0, 0, 0, 1700000001.048, 7
          4, 6.5, -7, 0, 0, 0, 1700000001.052, 0
          """,
              "brainflow",
                  IntStream.range(0, 4)
                      .mapToObj(
                          n ->
                              n
                                  + ".000000\t1.500000"
                                  + "\t0.000000".repeat(11)
                                  + "\t170000000"
                                  + n / 3
                                  + ".000000\t0.000000\n")
                      .collect(Collectors.joining()),
              "emgworks",
                  """
          X [s],"Biceps: EMG 1 [V]",X [s],"Biceps: Acc 1.X [g]"
          0,1.5,0,0.5
          0.0005,2.5,0.01,0.6
          0.001,3.5,0,0
          0.0015,4.5,0,0
          """,
              "discover",
                  """
          Application:, Trigno Discover (2.0.1.3)
          Date/Time:, 25/03/2026 14:00:00
          Collection Length (seconds):, 0.003
          Biceps (90210), , ,
          sensor mode: 65, , ,
          EMG 1 Time Series (s), EMG 1 (mV), GYRO X Time Series (s), GYRO X (deg/s)
          , 1000 Hz, , 500 Hz
          , 0.001 s, , 0.002 s, , Type, Name, Label, Time (s)
          0, 1.5, 0, 9, , General, E1, lift, 0.002
          0.001, 2.5, 0.002, 8, , , , ,
          0.002, 3.5, , , , , , ,
          """,
              "noraxon",
                  "Name\tJane Doe\nFrequency\t1500\nDate\t2026-03-01 10:00\nTime,s\tMarker\tRT BICEPS,uV\n0,000000\t\t1,5\n0,000667\tgo\t2,5\n0,001333\t\t3,5\n",
              "vicon",
                  """
          Events
          100
          Subject,Context,Name,Time (s),Description
          Jane,Left,Foot Strike,0.102,

          Devices
          1000
          ,,EMG - Voltage,,Plate - Force
          Frame,Sub Frame,VL,RF,Fz
          ,,V,V,N
          11,0,1.5,2,700
          11,1,2.5,x,701
          11,2,3.5,4,702

          Trajectories
          100
          ,,Jane:KNEE,,
          Frame,Sub Frame,X,Y,Z
          ,,mm,mm,mm
          11,0,1,2,3
          """,
              "opensignals",
                  """
          # OpenSignals Text File Format
          # {"20:16:02:26:60:88": {"device": "biosignalsplux", "sampling rate": 1000, "date": "2026-3-1", "time": "9:5:7.25", "sensor": ["EMG", "ECG"], "label": ["CH1", "CH2"], "column": ["nSeq", "DI", "CH1", "CH2"]}}
          # EndOfHeader
          0\t0\t1.5\t9
          1\t0\t2.5\t9
          2\t0\t3.5\t9
          """,
              "shimmer",
                  """
          "sep=,"
          Shimmer_5E19_Timestamp_Unix_CAL,Shimmer_5E19_Accel_LN_X_CAL,Shimmer_5E19_EMG_CH1_24BIT_CAL,
          ms,m/(s^2),mV,
          1700000000000.0,9.8,1.5,
          1700000000000.9766,9.8,2.5,
          1700000000001.9531,9.8,3.5,
          """,
              "myo",
                  "timestamp,emg1,emg2,emg3,emg4,emg5,emg6,emg7,emg8\n"
                      + "1700000000020000,1.5,2,3,4,5,6,7,8\n".repeat(2)
                      + "1700000000031000,1,2,3,4,5,6,7,8\n".repeat(2),
              "datalog",
                  """
          File Name: doe.log
          Channel 1: 'RF', 2 values, engineering units: mV, no filters.
          Channel 2: 'Knee', 1 values, engineering units: deg, no filters, extrapolated from 50 to 1000 samples per second.

          1.5\t60
          2.5\t60
          \t61
          """));

  private Specimens() {}

  private static ByteBuffer little() {
    return ByteBuffer.allocate(1 << 16).order(ByteOrder.LITTLE_ENDIAN);
  }

  private static byte[] done(ByteBuffer out) {
    return Arrays.copyOf(out.array(), out.position());
  }

  private static String fields(int width, Object... values) {
    return Arrays.stream(values)
        .map(value -> ("%-" + width + "s").formatted(value))
        .collect(Collectors.joining());
  }

  /** Three records of a second, with two seconds left out before the last. Count n is n - 100. */
  static byte[] edf(boolean wide) {
    ByteBuffer out =
        little()
            .put(
                (fields(8, wide ? "\u00ffBIOSEMI" : "0")
                        + fields(80, "X F 01-JAN-1950 Jane_Doe", "Startdate 01-MAR-2026 X X X")
                        + fields(8, "01.03.26", "09.00.00", 1024)
                        + fields(44, "EDF+D")
                        + fields(8, 3, 1)
                        + fields(4, 3)
                        + fields(16, "EMG biceps", "Force", "EDF Annotations")
                        + fields(80, "", "", "")
                        + fields(
                            8, "uV", "N", "", 500, 0, -1, -500, 10, 1, -1000, 0, -32768, 1000, 1000,
                            32767)
                        + fields(80, "", "", "")
                        + fields(8, 200, 50, 60)
                        + fields(32, "", "", ""))
                    .getBytes(ISO_8859_1));
    for (int record = 0; record < 3; record++) {
      for (int i = 0; i < 250; i++) {
        int count = i < 200 ? 200 * record + i - 100 : 100;
        out.putShort((short) count).put(wide ? new byte[] {(byte) (count >> 16)} : new byte[0]);
      }
      String notes =
          List.of(
                  "+0.25\u0014\u0014\0+0.75\u00151.25\u0014grip\u0014\0+1.25\u00150.25\u0014böse\u0014\0",
                  "+1.25\u0014\u0014\0",
                  "+4.25\u0014\u0014\0+4.5\u0014end\u0014\0")
              .get(record);
      out.put(Arrays.copyOf(notes.getBytes(UTF_8), wide ? 180 : 120));
    }
    return done(out);
  }

  private static void chunk(ByteBuffer out, int tag, int stream, byte[] content) {
    out.put((byte) 4).putInt(content.length + 6).putShort((short) tag).putInt(stream).put(content);
  }

  /**
   * EMG at 200 Hz whose sender restarts after a second, on another clock; and a marker 3.5 s in.
   */
  static byte[] xdf() {
    ByteBuffer out = little().put("XDF:".getBytes(UTF_8));
    String header =
        "<info><name>Myo-D4:1E:07</name><type>%s</type><channel_count>1</channel_count><nominal_srate>%d</nominal_srate><channel_format>%s</channel_format><desc><channels><channel><label>flexor</label><unit>microvolts</unit></channel></channels></desc></info>";
    chunk(out, 2, 7, header.formatted("EMG", 200, "int16").getBytes(UTF_8));
    chunk(out, 2, 8, header.formatted("Markers", 0, "string").getBytes(UTF_8));
    for (int part = 0; part < 2; part++) {
      double own = part == 0 ? 5000 : 10;
      ByteBuffer samples =
          little().put((byte) 1).put((byte) 200).put((byte) 8).putDouble(own).putShort((short) 3);
      IntStream.range(1, 200).forEach(i -> samples.put((byte) 0).putShort((short) i));
      chunk(out, 3, 7, done(samples));
      chunk(out, 4, 7, done(little().putDouble(own + 0.5).putDouble(100 + 3 * part - own)));
      out.put((byte) 1)
          .put((byte) 18)
          .putShort((short) 5)
          .put(HexFormat.of().parseHex("43A546DCCBF5410FB30ED5467383CBE4"));
    }
    chunk(
        out,
        3,
        8,
        done(
            little()
                .put(new byte[] {1, 1, 8})
                .putDouble(103.5)
                .put(new byte[] {1, 4})
                .put("fist".getBytes(UTF_8))));
    return done(out);
  }

  /**
   * Two frames of a marker and 10 instants of two channels, for Intel (84), DEC (85) or MIPS (86).
   */
  static byte[] c3d(int processor, boolean floats) {
    ByteBuffer out =
        little().order(processor == 86 ? ByteOrder.BIG_ENDIAN : ByteOrder.LITTLE_ENDIAN);
    BiConsumer<ByteBuffer, Float> real =
        (to, value) ->
            to.putInt(
                processor == 85
                    ? Integer.rotateLeft(Float.floatToIntBits(4 * value), 16)
                    : Float.floatToIntBits(value));
    out.put(new byte[] {2, 0x50})
        .putShort((short) 1)
        .putShort((short) 20)
        .putShort((short) 1)
        .putShort((short) 2)
        .putShort((short) 0);
    real.accept(out, floats ? -1f : 1f);
    real.accept(out.putShort((short) 3).putShort((short) 10), 100f);
    out.position(512)
        .put(new byte[] {1, 0x50, 1, (byte) processor, 6, -1})
        .put("ANALOG".getBytes(UTF_8))
        .putShort((short) 3)
        .put((byte) 0);
    BiConsumer<String, byte[]> begin =
        (name, shape) ->
            out.put((byte) name.length())
                .put((byte) 1)
                .put(name.getBytes(UTF_8))
                .putShort(
                    (short)
                        (3
                            + shape.length
                            + IntStream.range(2, shape.length)
                                .reduce(Math.abs(shape[0]), (size, i) -> size * shape[i])))
                .put(shape);
    begin.accept("USED", new byte[] {2, 0});
    out.putShort((short) 2).put((byte) 0);
    begin.accept("LABELS", new byte[] {-1, 2, 8, 2});
    out.put("Jane:TA Jane:GM \0".getBytes(UTF_8));
    begin.accept("OFFSET", new byte[] {2, 1, 2});
    out.putShort((short) 10).putShort((short) 0).put((byte) 0);
    begin.accept("GEN_SCALE", new byte[] {4, 0});
    real.accept(out, 0.5f);
    out.position(1024);
    for (int sample = 0; sample < 20; sample++) {
      out.position(out.position() + (sample % 10 > 0 ? 0 : floats ? 16 : 8));
      for (int count : new int[] {sample, -sample}) {
        if (floats) {
          real.accept(out, (float) count);
        } else {
          out.putShort((short) count);
        }
      }
    }
    return done(out);
  }

  static Matrix matrix(int rows, int columns, IntBinaryOperator value) {
    Matrix matrix = Mat5.newMatrix(rows, columns);
    IntStream.range(0, rows * columns)
        .forEach(i -> matrix.setDouble(i % rows, i / rows, value.applyAsInt(i % rows, i / rows)));
    return matrix;
  }

  /** Ninapro's layout, written by another library. */
  static byte[] ninapro(int deflate) throws IOException {
    return mat(
        Mat5.newMatFile()
            .addArray("acc", matrix(60, 3, (row, axis) -> axis))
            .addArray("emg", matrix(60, 2, (row, channel) -> row + 100 * channel))
            .addArray("frequency", Mat5.newScalar(2000))
            .addArray("stimulus", matrix(60, 1, (row, none) -> row / 20))
            .addArray("restimulus", matrix(59, 1, (row, none) -> row / 30))
            .addArray("rerepetition", matrix(60, 1, (row, none) -> 4)),
        deflate);
  }

  static byte[] mat(MatFile file, int deflate) throws IOException {
    ByteBuffer out = little();
    Mat5.newWriter(Sinks.wrap(out)).setDeflateLevel(deflate).writeMat(file);
    return done(out);
  }

  /** Writes two signals of format 212, with an annotation, and gives their header. */
  static byte[] wfdb(Path folder) throws IOException {
    // The frames (1, -1), (2047, missing) and (-2047, 0).
    Files.write(folder.resolve("r.dat"), HexFormat.of().parseHex("01f0ffff8700010800"));
    Files.write(folder.resolve("r.atr"), HexFormat.of().parseHex("025803fc286f6e000000"));
    return "# Jane Doe\nr 2 500 3 9:05:00 01/03/2026\nr.dat 212 100(1)/mV 12 0 1 1 0 EMG a\nr.dat 212 50/mV 12 0 -1 -2049 0 EMG b\n"
        .getBytes(UTF_8);
  }

  /**
   * Two channels at 2 kHz, of which the first counts from -50, as Java's own library writes them.
   */
  static byte[] wav() throws IOException {
    ByteBuffer samples = ByteBuffer.allocate(400).order(ByteOrder.LITTLE_ENDIAN);
    IntStream.range(-50, 50).forEach(i -> samples.putShort((short) i).putShort((short) 7));
    ByteArrayOutputStream out = new ByteArrayOutputStream();
    AudioSystem.write(
        new AudioInputStream(
            new ByteArrayInputStream(samples.array()),
            new AudioFormat(2000, 16, 2, true, false),
            100),
        AudioFileFormat.Type.WAVE,
        out);
    return out.toByteArray();
  }
}

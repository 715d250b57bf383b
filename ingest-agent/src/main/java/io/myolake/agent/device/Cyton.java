package io.myolake.agent.device;

import io.myolake.agent.clock.Counter;
import io.myolake.agent.clock.Packet;
import io.myolake.agent.link.Port;
import io.myolake.agent.live.Feed;
import io.myolake.agent.live.Messages;
import io.myolake.agent.live.Recorder;
import io.myolake.agent.live.Tap;
import io.myolake.agent.profile.Profile;
import io.myolake.schemas.StreamInfo;
import io.myolake.settings.Setting;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * OpenBCI's Cyton, at the gain of 24 that a reset gives. With a Daisy, an odd packet has the first
 * 8 channels and the even one after it the others. The accelerometer is read 25 times a second, and
 * is stored with each sample as it last was.
 */
final class Cyton implements Driver {
  private static final int PACKET = 33;
  private static final int HEADER = 0xA0;
  private static final int WITH_ACCELERATION = 0xC0;
  private static final int CHANNELS = 8;
  private static final double MICROVOLTS = 4.5e6 / 24 / ((1 << 23) - 1);

  /** How the board names its channels in commands. */
  private static final String NAMES = "12345678QWERTYUI";

  private final int baud;
  private final int boards;
  private final Profile profile;
  private final double[] acceleration = {Double.NaN, Double.NaN, Double.NaN};
  private final String montage;
  private final boolean montageIsGiven;
  private boolean told;
  private int expected;

  /** With a Daisy: an odd packet that waits for its other half. */
  private @Nullable Packet half;

  /** Takes 1 board for the Cyton alone, or 2 with a Daisy. */
  Cyton(int baud, int boards, @Nullable String montage) {
    montageIsGiven = montage != null;
    this.montage =
        Setting.of(montage == null ? "common" : montage)
            .choice("montage", new String[] {"bipolar", "common"});
    this.baud = baud;
    this.boards = boards;
    int rate = 250 / boards;
    profile =
        Profile.of(
            Map.of(
                "name",
                boards == 1 ? "cyton" : "daisy",
                "streams",
                List.of(
                    Map.of(
                        "modality",
                        "emg",
                        "rate",
                        rate,
                        "channels",
                        CHANNELS * boards,
                        "unit",
                        "uV",
                        "bits",
                        24,
                        "scale",
                        MICROVOLTS),
                    Map.of(
                        "modality",
                        "accel",
                        "rate",
                        rate,
                        "channels",
                        List.of("x", "y", "z"),
                        "unit",
                        "g",
                        "bits",
                        16,
                        "scale",
                        0.000125))));
  }

  @Override
  public void run(Port port, Recorder recorder) throws IOException {
    try (PacketBuffer wire = new PacketBuffer(port.open(baud), recorder)) {
      start(wire);
      recorder.device(profile.name());
      tell(recorder.messages());
      Tap plain = Tap.of(profile.streams().get(0), 0);
      StreamInfo emg = plain.stream();
      Map<String, String> attributes = new TreeMap<>(emg.attributes());
      attributes.put("montage", montage);
      Feed feed =
          recorder.feed(
              new Feed.Shape(
                  List.of(
                      new Tap(
                          new StreamInfo(
                              emg.name(),
                              emg.modality(),
                              emg.layout(),
                              emg.rate(),
                              emg.unit(),
                              emg.channels(),
                              attributes),
                          plain.converter(),
                          plain.columns()),
                      Tap.of(profile.streams().get(1), CHANNELS * boards)),
                  new Counter(256 / boards, false),
                  -1));
      feed.interrupt();
      Arrays.fill(acceleration, Double.NaN);
      expected = -1;
      try {
        while (true) {
          read(wire, feed);
        }
      } finally {
        release(feed);
        wire.part(new byte[] {'s'});
      }
    }
  }

  private void tell(Messages messages) {
    if (!told && montageIsGiven) {
      messages.say("The Cyton's montage is " + montage);
    } else if (!told) {
      messages.warn(
          "The Cyton measures each channel against SRB2, as for EEG. For a pair of electrodes on each muscle, give --montage bipolar. --montage common keeps this one");
    }
    told = true;
  }

  /** Opening the port does not reset the board, so it may still be streaming. */
  private void start(PacketBuffer wire) throws IOException {
    wire.write("s");
    wire.drain();
    wire.write("v");
    String banner = wire.until("$$$");
    if (banner.contains("Failure")) {
      throw new IOException("the dongle does not hear the board; is that switched on?");
    }
    if (boards == 2) {
      wire.write("C");
      if (!wire.until("$$$").endsWith("16$$$")) {
        throw new IOException("it has no Daisy; use --device cyton");
      }
    } else {
      // A reset switches a Daisy on.
      wire.write("c");
      wire.drain();
    }
    for (int channel = 0; channel < CHANNELS * boards && montage.equals("bipolar"); channel++) {
      // On, a gain of 24, normal input, part of the bias, and neither SRB2 nor SRB1.
      wire.write("x" + NAMES.charAt(channel) + "060100X");
      if (!wire.until("$$$").contains("Success")) {
        throw new IOException("it refuses the bipolar montage for channel " + (channel + 1));
      }
    }
    wire.write("b");
    wire.stream(0);
  }

  private void read(PacketBuffer wire, Feed feed) throws IOException {
    wire.need(PACKET);
    double arrival = wire.arrival();
    if (!isWhole(wire)) {
      wire.pass(1);
      return;
    }
    wire.good();
    byte[] bytes = wire.take(PACKET);
    ByteBuffer packet = ByteBuffer.wrap(bytes);
    int counter = bytes[1] & 0xff;
    boolean first = expected < 0;
    expected = (counter + 1) & 0xff;
    if ((bytes[PACKET - 1] & 0xff) == WITH_ACCELERATION
        && (packet.getInt(26) != 0 || packet.getShort(30) != 0)) {
      Arrays.setAll(acceleration, axis -> packet.getShort(26 + 2 * axis));
    }
    boolean second = boards == 2 && counter % 2 == 0;
    long number = boards == 1 ? counter : ((counter - 1) & 0xff) / 2;
    if (half != null && (!second || half.counter() != number)) {
      release(feed);
    }
    double[] row =
        half == null ? new double[CHANNELS * boards + acceleration.length] : half.rows()[0];
    if (half == null) {
      Arrays.fill(row, Double.NaN);
    }
    for (int channel = 0; channel < CHANNELS; channel++) {
      row[channel + (second ? CHANNELS : 0)] = packet.getInt(2 + 3 * channel) >> 8;
    }
    System.arraycopy(acceleration, 0, row, CHANNELS * boards, acceleration.length);
    // The Daisy's very first packet is a mean with a reading that was never taken.
    half = first && second ? null : Packet.of(number, new double[][] {row}, arrival, bytes);
    if (boards == 1 || second) {
      release(feed);
    }
  }

  private void release(Feed feed) {
    if (half != null) {
      feed.offer(half);
      half = null;
    }
  }

  /**
   * There is no checksum. A packet counts if another begins right after it, or else if it has the
   * number that is due and the next one does not begin inside it, as after a cut.
   */
  private boolean isWhole(PacketBuffer wire) {
    if (wire.peek(0) != HEADER || wire.peek(PACKET - 1) >> 4 != WITH_ACCELERATION >> 4) {
      return false;
    }
    int following = (wire.peek(1) + 1) & 0xff;
    boolean followed = wire.lookAhead(PACKET + 2) && wire.peek(PACKET) == HEADER;
    if (followed && wire.peek(PACKET + 1) == following) {
      return true;
    }
    return (followed || wire.peek(1) == expected || wire.available() == PACKET)
        && IntStream.range(1, PACKET - 1)
            .noneMatch(i -> wire.peek(i) == HEADER && wire.peek(i + 1) == following);
  }
}

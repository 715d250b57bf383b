package io.myolake.agent.device;

import static java.util.Objects.requireNonNull;

import io.myolake.agent.link.Port;
import io.myolake.agent.profile.Profile;
import java.nio.file.Path;
import java.util.Locale;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/** The kinds of live device. A new one is a {@link Driver} and a line here. */
public enum Device {
  MYO(
      "A Myo armband through its BLED112 dongle: EMG and motion",
      9600,
      null,
      setup -> new Myo(setup.baud, setup.address)),
  CYTON(
      "OpenBCI's Cyton through its dongle: 8 channels at 250 Hz",
      115_200,
      null,
      setup -> new Cyton(setup.baud, 1, setup.montage)),
  DAISY(
      "The Cyton with a Daisy: 16 channels at 125 Hz",
      115_200,
      null,
      setup -> new Cyton(setup.baud, 2, setup.montage)),
  TRIGNO(
      "Delsys's Trigno Control Utility; the port is tcp://127.0.0.1:50040 unless given",
      0,
      null,
      setup -> new Trigno()),
  TEXT(
      "A line of numbers for each sample, as --profile describes them",
      115_200,
      "",
      setup -> new TextLines(setup.baud, requireNonNull(setup.profile))),
  EMG_IMPEDANCE(
      "Ngo's node, sending text",
      500_000,
      "emg-impedance",
      setup -> new TextLines(setup.baud, requireNonNull(setup.profile))),
  EMG_IMPEDANCE_BINARY(
      "Ngo's node, sending the binary packets of its radio",
      500_000,
      "emg-impedance",
      setup -> new ImpedancePackets(setup.baud, requireNonNull(setup.profile))),
  OPEN(
      "A band or body network that speaks the open protocol of docs/protocol.md",
      2_000_000,
      null,
      setup -> new OpenDevice(setup.baud)),
  BEACON(
      "A receiver of EMG beacons that sends complex samples over TCP, as --profile describes them",
      0,
      "beacon",
      setup -> new RadioReceiver(requireNonNull(setup.profile)));

  private record Setup(
      int baud, @Nullable Profile profile, @Nullable String address, @Nullable String montage) {}

  @SuppressWarnings("ImmutableEnumChecker") // The functions have no state.
  private final Function<Setup, Driver> drivers;

  private final String description;
  private final int baud;

  /**
   * The built-in profile that it takes by default; empty if it needs one, and null if it takes
   * none.
   */
  private final @Nullable String profile;

  Device(String description, int baud, @Nullable String profile, Function<Setup, Driver> drivers) {
    this.description = description;
    this.baud = baud;
    this.profile = profile;
    this.drivers = drivers;
  }

  /** One line. */
  public String description() {
    return description;
  }

  /**
   * Makes its driver. What is null takes its default.
   *
   * @param address which Myo, where there are several
   * @throws IllegalArgumentException if something is missing, or does not suit this device
   */
  public Driver driver(
      @Nullable Integer givenBaud, @Nullable String givenProfile, @Nullable String address) {
    return driver(givenBaud, givenProfile, address, null);
  }

  /** The same with a Cyton's montage, which is bipolar or common. */
  public Driver driver(
      @Nullable Integer givenBaud,
      @Nullable String givenProfile,
      @Nullable String address,
      @Nullable String montage) {
    if (montage != null && this != CYTON && this != DAISY) {
      throw new IllegalArgumentException("Invalid --montage for " + this + ": it is for a Cyton");
    }
    String name = givenProfile == null ? profile : givenProfile;
    if (profile == null && givenProfile != null) {
      throw new IllegalArgumentException(
          "Invalid --profile for " + this + ": the device says itself what it sends");
    }
    if (name != null && name.isEmpty()) {
      throw new IllegalArgumentException(
          "Missing --profile: " + this + " needs one that says what its lines hold");
    }
    if (address != null && this != MYO) {
      throw new IllegalArgumentException(
          "Invalid --address for " + this + ": it picks one of several Myos");
    }
    return drivers.apply(
        new Setup(
            givenBaud == null ? baud : givenBaud,
            name == null ? null : Profile.named(name, Path.of("")),
            address,
            montage));
  }

  /** Reads its port; null takes the default. */
  public Port port(@Nullable String given) {
    if (given == null && this != TRIGNO) {
      throw new IllegalArgumentException(
          "Missing --port: give a serial port that \"agent --list\" shows, tcp://HOST:PORT, listen://:PORT or udp://:PORT");
    }
    Port port = Port.of(given == null ? Trigno.ADDRESS : given);
    return this == TRIGNO
        ? Trigno.checked(port)
        : this == BEACON ? RadioReceiver.checked(port) : port;
  }

  @Override
  public String toString() {
    return name().toLowerCase(Locale.ROOT).replace('_', '-');
  }
}

package io.myolake.cli;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.net.InetAddress;
import java.net.ServerSocket;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.attribute.FileTime;
import java.time.Instant;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.api.io.TempDir;

/** Gait and beacons, from the simulator to the tables. */
@Tag("slow")
@Timeout(300)
class MovementTest {
  @TempDir Path folder;

  @Test
  void emgOfAnotherDeviceIsPutOnTheStridesOfItsSession() throws IOException {
    Path home = folder.resolve("home");
    Path walk = folder.resolve("walk");
    Path air = folder.resolve("air");
    Call.of("simulate", walk, "--profile", "body-network", "--length", "80s", "--with", "shuffling")
        .succeeds();
    Call.of("simulate", air, "--profile", "beacon", "--length", "0.5s", "--subject", 2).succeeds();
    // The EMG device is switched on 2.5 s late, and comes with and without a known start.
    List<String> emg = Files.readAllLines(walk.resolve("recording/thigh-emg.csv"));
    Files.write(walk.resolve("late.csv"), emg.subList(2501, emg.size()));
    Files.delete(walk.resolve("recording/thigh-emg.csv"));
    Files.setLastModifiedTime(
        Files.copy(walk.resolve("late.csv"), walk.resolve("undated.csv")),
        FileTime.from(Instant.parse("2026-01-05T09:00:00Z")));
    Files.writeString(
        walk.resolve("manifest.csv"),
        """
        file,subject,session,start,profile,rate
        late.csv,p,1,2026-01-05T09:00:02.5Z,,1000
        undated.csv,p,1,,,1000
        recording,p,1,2026-01-05T09:00:00Z,body-network,
        """);
    Call.of("run", walk, air, "--home", home).succeeds();

    String swings = "(from '" + walk.resolve("truth.csv") + "' where kind = 'swing')";
    assertThat(
            Call.sql(
                home,
                "select count(*) = (select count(*) - 4 from "
                    + swings
                    + "), count(*) = count(detail) from strides left join "
                    + swings
                    + " on foot = detail and abs(first_sample / 100 + stride_s - offset_s) < 0.035 and abs(first_sample / 100 + stance_s - onset_s) < 0.04"))
        .containsExactly("true,true");
    assertThat(
            Call.sql(
                home,
                "select modality, count(*), round(avg(cadence) / 10) from bouts where kind = 'walking' group by all order by all"))
        .containsExactly("accel,2,6.0", "foot-force,2,6.0");
    assertThat(
            Call.sql(
                home,
                "select means, round(height_m), count(*) from climbs group by all order by all"))
        .containsExactly("lift,-4.0,3", "stairs,4.0,3");
    assertThat(
            Call.sql(
                home,
                "select emg_recording, channel, len(activation), abs(onset_percent - [90, 15][channel]) <= 1, abs(offset_percent - [20, 50][channel]) <= 1 from gait_cycles where foot = 'left' order by all"))
        .containsExactly("late.csv,1,100,true,true", "late.csv,2,100,true,true");
    assertThat(
            Call.sql(
                home,
                "select count(*) = 2 * (select count(*) from strides), median(onset_percent) filter (foot = 'left' and channel = 2) between 14 and 16 from activations"))
        .containsExactly("true,true");
    assertThat(
            Call.sql(
                home,
                "select count(*) > 70, max(sqrt((t.x - u.x) ^ 2 + (t.y - u.y) ^ 2 + (t.z - u.z) ^ 2)) < 0.03, max(abs(epoch(s.time) - epoch(start_time))) < 0.0001 from tracks t join '"
                    + air.resolve("truth.csv")
                    + "' u on first_sample = packet join (from samples where subject = 's2') s on s.stream = emg_stream and sample = emg_sample"))
        .containsExactly("true,true,true");
  }

  @Test
  void aBodyNetworkWithLossGivesStridesThroughTheAgent() throws Exception {
    Path home = folder.resolve("home");
    int port;
    try (ServerSocket free = new ServerSocket(0, 1, InetAddress.getLoopbackAddress())) {
      port = free.getLocalPort();
    }
    CompletableFuture<Call> network =
        CompletableFuture.supplyAsync(
            () ->
                Call.of(
                    "simulate",
                    "--profile",
                    "body-network",
                    "--length",
                    "15s",
                    "--with",
                    "faults",
                    "--to",
                    "listen://:" + port));
    Call.of(
            "agent",
            "--device",
            "open",
            "--port",
            "tcp://127.0.0.1:" + port,
            "--subject",
            "p",
            "--length",
            "16s",
            "--home",
            home)
        .succeeds();
    network.get().succeeds();

    assertThat(
            Call.sql(
                home,
                "select stream, foot, count(*) >= 7, round(avg(stride_s), 1), median(double_support_s) between 0.22 and 0.32 from strides group by all order by all"))
        .containsExactly(
            "left-insole-force,left,true,1.1,true", "right-insole-force,right,true,1.1,true");
    assertThat(
            Call.sql(
                home,
                "select count(distinct stream), sum(lost_packets) / sum(packets + lost_packets) between 0.02 and 0.15, bool_or(clock_fault) from links"))
        .containsExactly("12,true,false");
    assertThat(
            Call.sql(
                home,
                "select abs(onset_percent - 15) <= 3 from gait_cycles where foot = 'left' and channel = 2"))
        .containsExactly("true");
    assertThat(
            Call.sql(
                home,
                "select stream, count(elevation) > 0 from features where stream in ('thigh-emg', 'wrist-accel') group by all order by all"))
        .containsExactly("thigh-emg,false", "wrist-accel,true");
  }
}

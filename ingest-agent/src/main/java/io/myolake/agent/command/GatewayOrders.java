package io.myolake.agent.command;

import java.util.ArrayList;
import java.util.Comparator;
import java.util.LinkedHashSet;
import java.util.List;

/** Gives a line to all bands, or after {@code @SUBJECT} to that subject's. */
final class GatewayOrders implements Orders {
  private final List<RunningBand> bands;

  GatewayOrders(List<RunningBand> bands) {
    this.bands = bands;
  }

  @Override
  public String obey(String line) {
    String order = line.strip();
    List<RunningBand> chosen = bands;
    if (order.startsWith("@")) {
      String subject =
          bands.stream()
              .map(band -> band.task.id().subject())
              .filter(name -> line.strip().startsWith("@" + name + " "))
              .max(Comparator.comparingInt(String::length))
              .orElse(null);
      if (subject == null) {
        return "error: Unknown subject: write one of this agent's after the @, and then the order";
      }
      chosen = bands.stream().filter(band -> band.task.id().subject().equals(subject)).toList();
      order = order.substring(1 + subject.length()).strip();
    }
    List<String> answers = new ArrayList<>();
    for (RunningBand band : chosen) {
      answers.add(band.orders.obey(order));
    }
    return bands.size() > 1 && order.equalsIgnoreCase("status")
        ? answers.toString()
        : String.join("; ", new LinkedHashSet<>(answers));
  }

  @Override
  public boolean isKey(int key) {
    return bands.get(0).orders.isKey(key);
  }
}

package io.myolake.signal.correction;

import static java.util.Objects.requireNonNull;

import io.myolake.signal.correction.internal.gesture.ActivityPattern;
import io.myolake.signal.correction.internal.gesture.FeatureSpace;
import io.myolake.signal.correction.internal.key.TemplateName;
import io.myolake.signal.recipe.Recipe;
import java.io.ByteArrayInputStream;
import java.io.ByteArrayOutputStream;
import java.io.DataInputStream;
import java.io.DataOutputStream;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.ByteBuffer;
import java.util.ArrayList;
import java.util.Base64;
import java.util.List;
import java.util.Optional;
import java.util.zip.CRC32C;

/**
 * A study's common gestures, to which all its subjects can be corrected. It has only their means.
 */
public final class Template {
  /** With fewer, a gesture would be one subject's own. */
  public static final int FEWEST_SUBJECTS = 2;

  private static final int VERSION = 1;

  private final String name;
  private final Setup setup;
  private final List<ActivityPattern> gestures;
  private final double[][] within;

  Template(String name, Setup setup, List<ActivityPattern> gestures, double[][] within) {
    this.name = name;
    this.setup = setup;
    this.gestures = gestures;
    this.within = within;
  }

  /**
   * The one that a recipe holds, if it names any.
   *
   * @throws IllegalArgumentException if it has only the name, or the rest is damaged
   */
  public static Optional<Template> in(Recipe recipe) {
    return TemplateName.of(recipe.template()).map(Template::read);
  }

  /** The labels of a subject's reference; none unless it can go into a template. */
  public static List<String> labelsOf(History subject) {
    return TemplateAlignment.labels(subject);
  }

  /**
   * Aligns the references of some subjects to each other, and takes their mean. They must have
   * labels, and setups that agree.
   *
   * @return the gestures, as {@code NAME@VERSION=GESTURES} has them in a recipe
   * @throws IllegalArgumentException if they share too few gestures
   */
  public static String gesturesOf(List<History> subjects) {
    ByteArrayOutputStream bytes = new ByteArrayOutputStream();
    try (DataOutputStream out = new DataOutputStream(bytes)) {
      new TemplateAlignment(subjects).template().write(out);
      out.writeInt(checksum(bytes.toByteArray(), bytes.size()));
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
    return Base64.getEncoder().withoutPadding().encodeToString(bytes.toByteArray());
  }

  /** Why a subject's reference cannot go into one template with another's; empty if it can. */
  public static Optional<String> conflict(History subject, History other) {
    return Optional.ofNullable(subject.setup().conflict(other.setup()));
  }

  private void write(DataOutputStream out) throws IOException {
    out.writeByte(VERSION);
    setup.write(out);
    out.writeInt(gestures.size());
    for (ActivityPattern gesture : gestures) {
      out.writeUTF(requireNonNull(gesture.label));
      for (double value : gesture.mean) {
        out.writeFloat((float) value);
      }
    }
    for (int i = 0; i < within.length; i++) {
      for (int j = 0; j <= i; j++) {
        out.writeFloat((float) within[i][j]);
      }
    }
  }

  private static Template read(TemplateName named) {
    String text = named.gestures();
    if (text == null) {
      throw new IllegalArgumentException(
          "Invalid template "
              + named
              + ": the recipe has only its name. Take the recipe from the home, as \"myolake recipe --template "
              + named
              + "\" prints it");
    }
    byte[] bytes = Base64.getDecoder().decode(text);
    int end = bytes.length - Integer.BYTES;
    if (end < 1
        || ByteBuffer.wrap(bytes).getInt(end) != checksum(bytes, end)
        || bytes[0] != VERSION) {
      throw new IllegalArgumentException(
          "Invalid template " + named + ": its gestures are damaged, or from a later Myolake");
    }
    try (DataInputStream in = new DataInputStream(new ByteArrayInputStream(bytes, 1, end))) {
      Setup setup = Setup.read(in);
      FeatureSpace space = new FeatureSpace(setup);
      List<ActivityPattern> gestures = new ArrayList<>();
      for (int left = in.readInt(); left > 0; left--) {
        String label = in.readUTF();
        double[] mean = new double[space.size()];
        for (int i = 0; i < mean.length; i++) {
          mean[i] = in.readFloat();
        }
        gestures.add(new ActivityPattern(mean, 1, label, 0));
      }
      double[][] within = new double[space.guideSize()][space.guideSize()];
      for (int i = 0; i < within.length; i++) {
        for (int j = 0; j <= i; j++) {
          within[i][j] = in.readFloat();
          within[j][i] = within[i][j];
        }
      }
      return new Template(named.toString(), setup, gestures, within);
    } catch (IOException e) {
      throw new IllegalArgumentException("Invalid template " + named + ": it is cut short", e);
    }
  }

  private static int checksum(byte[] bytes, int length) {
    CRC32C sum = new CRC32C();
    sum.update(bytes, 0, length);
    return (int) sum.getValue();
  }

  /** With its version, as NAME@VERSION. */
  public String name() {
    return name;
  }

  /** What a stream must agree with to be corrected to it. */
  public Setup setup() {
    return setup;
  }

  /** Those of its gestures. */
  public List<String> labels() {
    return gestures.stream().map(gesture -> requireNonNull(gesture.label)).toList();
  }

  List<ActivityPattern> gestures() {
    return gestures;
  }

  double[][] within() {
    return within;
  }
}

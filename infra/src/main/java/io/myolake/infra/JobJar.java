package io.myolake.infra;

import java.io.BufferedOutputStream;
import java.io.ByteArrayOutputStream;
import java.io.File;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.jar.Attributes;
import java.util.jar.JarEntry;
import java.util.jar.JarOutputStream;
import java.util.jar.Manifest;
import java.util.stream.Stream;
import java.util.zip.Deflater;

/**
 * The job and its libraries as one file for a stock Flink cluster. Flink unpacks the jars in its
 * lib folder itself, so none is taken apart, and their service files and licences stay as they are.
 */
public final class JobJar {
  private JobJar() {}

  /** Writes it. */
  public static void write(Path file) throws IOException {
    Manifest manifest = new Manifest();
    manifest.getMainAttributes().put(Attributes.Name.MANIFEST_VERSION, "1.0");
    manifest.getMainAttributes().put(Attributes.Name.MAIN_CLASS, "io.myolake.jobs.JobMain");
    try (JarOutputStream jar =
        new JarOutputStream(
            new BufferedOutputStream(Files.newOutputStream(file), 1 << 16), manifest)) {
      jar.setLevel(Deflater.NO_COMPRESSION);
      for (Path library : ClassPath.job()) {
        jar.putNextEntry(new JarEntry("lib/" + ClassPath.name(library)));
        if (Files.isDirectory(library)) {
          jar.write(pack(library));
        } else {
          Files.copy(library, jar);
        }
      }
    }
  }

  private static byte[] pack(Path classes) throws IOException {
    ByteArrayOutputStream bytes = new ByteArrayOutputStream();
    try (JarOutputStream jar = new JarOutputStream(bytes);
        Stream<Path> paths = Files.walk(classes)) {
      for (Path file : paths.filter(Files::isRegularFile).sorted().toList()) {
        jar.putNextEntry(
            new JarEntry(classes.relativize(file).toString().replace(File.separatorChar, '/')));
        Files.copy(file, jar);
      }
    }
    return bytes.toByteArray();
  }
}

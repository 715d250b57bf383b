package io.myolake.agent.format;

import java.io.IOException;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * A kind of file that states its own channels. {@link java.util.ServiceLoader} finds them, and
 * tries those of plugins first.
 */
public interface Format {
  /**
   * Reads what a file says of itself; null if its content is of another kind. Nothing is allocated
   * on the word of a header alone.
   */
  @Nullable Contents read(Opening file) throws IOException;

  /**
   * How the names of its files end, in lower case and with the dot, so that they are taken from a
   * folder.
   */
  default List<String> endings() {
    return List.of();
  }
}

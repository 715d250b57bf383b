package io.myolake.agent.source;

import io.myolake.schemas.Recording;
import java.io.IOException;
import java.util.List;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/**
 * An input that has no labels, with some that a detector has found. Its recording says so in the
 * attribute {@code labels}.
 *
 * @param spans in order
 */
public record Labelled(Input input, List<Span> spans) implements Input {
  public Labelled {
    spans = List.copyOf(spans);
  }

  @Override
  public Source open(Consumer<String> warnings) throws IOException {
    Source source = input.open(warnings);
    return new Source() {
      @Override
      public Recording recording() {
        return source.recording().withAttribute("labels", "detected");
      }

      @Override
      public @Nullable Slice next() throws IOException {
        Slice slice = source.next();
        return slice == null
            ? null
            : new Slice(
                slice.blocks().stream().map(block -> Span.mark(block, spans)).toList(),
                slice.rejects());
      }

      @Override
      public void close() throws IOException {
        source.close();
      }
    };
  }

  @Override
  public String toString() {
    return input.toString();
  }
}

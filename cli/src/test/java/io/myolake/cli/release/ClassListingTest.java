package io.myolake.cli.release;

import static org.assertj.core.api.Assertions.assertThat;

import java.net.URL;
import java.net.URLClassLoader;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.IntStream;
import javax.tools.ToolProvider;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;

/** Compiles classes before and after a change, and asks whether it would break a user. */
class ClassListingTest {
  /** Before, after, and what is reported, if anything. */
  private static final List<String[]> CHANGES =
      """
      public class A {} | class A {} | is gone
      public class A {} | public final class A {} | has lost: can be extended
      public class A {} | public abstract class A {} | has lost: new()
      public class A {} | public class A { protected A() {} } | has lost: new()
      public class A {} | public interface A {} | has lost: is class
      public class A<T> {} | public class A<T extends Number> {} | has lost: is class<T0>
      public class A implements Cloneable {} | public class A {} | has lost: extends Cloneable
      public interface A {} | public interface A { void f(); } | now requires f()
      public interface A { default void f() {} } | public interface A { void f(); } | now requires f()
      public interface A {} | public interface A extends Runnable {} | now requires run()
      public interface A {} | public sealed interface A {} final class B implements A {} | has lost: can be extended
      public abstract class A {} | public abstract class A { protected abstract void f(); } | now requires f()
      public class A { public void f() {} } | public class A {} | has lost: void f()
      public class A { public void f() {} } | public class A { protected void f() {} } | has lost: void f()
      public class A { protected void f() {} } | public class A { void f() {} } | has lost: protected void f()
      public class A { public void f() {} } | public class A { public final void f() {} } | has lost: overridable f()
      public class A { public void f() {} } | public class A { public static void f() {} } | has lost: void f()
      public class A { public void f() {} } | public class A { public void f() throws Exception {} } | has lost: void f()
      public class A { public void f(int... a) {} } | public class A { public void f(int[] a) {} } | has lost: void f(int...)
      public interface A { List<Long> f(); } | public interface A { List<Byte> f(); } | has lost: List<Long> f()
      public class A { public int n; } | public class A { public long n; } | has lost: int n
      public class A { public int n; } | public class A { public final int n = 0; } | has lost: assignable int n
      public class A { public static class B {} } | public class A { public class B {} } | has lost: is class
      public enum A { X, Y } | public enum A { X } | A Y
      public record A(int x) {} | public record A(int y) {} | has lost: is record(int x)
      public record A(int x) {} | public record A(int x, int y) { public A(int x) { this(x, 0); } } | has lost: is record(int x)
      public class A {} | public class A implements Cloneable { public int n; public void f() {} } |
      public final class A {} | public class A {} |
      public interface A { void f(); } | public interface A { default void f() {} default void g() {} } |
      public enum A { X } | public enum A { W, X } |
      public class A { protected void f() {} } | public class A { public void f() {} } |
      public class A { public void f() {} } | public class A { public void f() throws RuntimeException {} } |
      public class A { void f() {} class B {} } | public class A {} |
      public interface A<T> { T f(); } | public interface A<U> { U f(); } |
      public class A { public List<Long> f() { return null; } public static int n; } | @Deprecated public class A extends B {} class B { public List<Long> f() { return null; } public static int n; } |
      public interface A { void f(); } | public interface A extends B {} interface B { void f(); } |
      public class A { public String toString() { return ""; } } | public class A {} |
      """
          .lines()
          .map(line -> line.split(" \\| ?", -1))
          .toList();

  private static List<String> breaks;

  @BeforeAll
  static void compile(@TempDir Path folder) throws Exception {
    Listing before = listing(folder.resolve("before"), 0);
    breaks = Listing.parse(before.lines()).brokenBy(listing(folder.resolve("after"), 1));
  }

  private static Listing listing(Path folder, int side) throws Exception {
    List<String> arguments = new ArrayList<>(List.of("-proc:none", "-cp", "", "-d", "" + folder));
    for (int i = 0; i < CHANGES.size(); i++) {
      for (String name : List.of("io.myolake.p" + i, "io.myolake.internal.p" + i)) {
        Path file = Files.createDirectories(folder.resolve(name)).resolve("A.java");
        String source = "package " + name + "; import java.util.*; " + CHANGES.get(i)[side];
        arguments.add(Files.writeString(file, source).toString());
      }
    }
    assertThat(
            ToolProvider.getSystemJavaCompiler()
                .run(null, null, null, arguments.toArray(String[]::new)))
        .isZero();
    Listing listing = new Listing();
    try (URLClassLoader loader = new URLClassLoader(new URL[] {folder.toUri().toURL()}, null)) {
      ClassListing.addTo(listing, folder, loader);
    }
    return listing;
  }

  static IntStream changes() {
    return IntStream.range(0, CHANGES.size());
  }

  @ParameterizedTest
  @MethodSource("changes")
  void reportsWhatBreaksAUserOutsideInternalPackages(int number) {
    String[] change = CHANGES.get(number);
    List<String> found =
        breaks.stream().filter(each -> each.matches("class \\S*\\.p" + number + "\\..*")).toList();
    if (change[2].isEmpty()) {
      assertThat(found).as(change[1]).isEmpty();
    } else {
      assertThat(found).as(change[1]).anyMatch(each -> each.endsWith(change[2]));
    }
    assertThat(found).noneMatch(each -> each.contains("internal"));
  }
}

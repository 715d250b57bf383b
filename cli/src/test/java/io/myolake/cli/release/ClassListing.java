package io.myolake.cli.release;

import static java.lang.reflect.Modifier.isAbstract;
import static java.lang.reflect.Modifier.isFinal;
import static java.lang.reflect.Modifier.isProtected;
import static java.lang.reflect.Modifier.isPublic;
import static java.lang.reflect.Modifier.isStatic;
import static java.util.stream.Collectors.joining;

import java.io.File;
import java.io.IOException;
import java.lang.reflect.Constructor;
import java.lang.reflect.Executable;
import java.lang.reflect.Field;
import java.lang.reflect.GenericArrayType;
import java.lang.reflect.Member;
import java.lang.reflect.Method;
import java.lang.reflect.ParameterizedType;
import java.lang.reflect.Type;
import java.lang.reflect.TypeVariable;
import java.lang.reflect.WildcardType;
import java.nio.file.FileSystem;
import java.nio.file.FileSystems;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashSet;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Set;
import java.util.stream.Stream;

/**
 * Lists public classes as their users see them: whichever module holds a class, and whether it
 * declares a member or inherits it.
 */
final class ClassListing {
  private static final String OWN = "io.myolake.";

  private final Listing listing;
  private final Class<?> type;
  private final String thing;
  private final boolean extendable;

  private ClassListing(Listing listing, Class<?> type) {
    this.listing = listing;
    this.type = type;
    thing = "class " + type.getName();
    extendable =
        !isFinal(type.getModifiers())
            && !type.isSealed()
            && (type.isInterface()
                || Arrays.stream(type.getDeclaredConstructors()).anyMatch(ClassListing::isOpen));
  }

  /** Adds Myolake's classes on the class path, but for the tests and the benchmarks. */
  static void addTo(Listing listing) throws IOException, ClassNotFoundException {
    for (String entry : System.getProperty("java.class.path").split(File.pathSeparator)) {
      Path path = Path.of(entry);
      if (entry.matches(".*benchmarks[/\\\\](target|[\\d.]+)[/\\\\].*")) {
        continue;
      }
      if (Files.isDirectory(path) && !path.endsWith("test-classes")) {
        addTo(listing, path, ClassListing.class.getClassLoader());
      } else if (entry.matches(".*myolake-[^/\\\\]*(?<!-tests)\\.jar")) {
        try (FileSystem jar = FileSystems.newFileSystem(path)) {
          addTo(listing, jar.getPath("/"), ClassListing.class.getClassLoader());
        }
      }
    }
  }

  static void addTo(Listing listing, Path root, ClassLoader loader)
      throws IOException, ClassNotFoundException {
    List<String> names;
    try (Stream<Path> files = Files.walk(root)) {
      names =
          files
              .map(file -> root.relativize(file).toString().replaceAll("[/\\\\]", "."))
              .filter(name -> name.startsWith(OWN) && name.endsWith(".class"))
              .map(name -> name.replaceFirst("\\.class$", ""))
              .toList();
    }
    for (String name : names) {
      try {
        Class<?> type = Class.forName(name, false, loader);
        if (isForUsers(type)) {
          new ClassListing(listing, type).add();
        }
      } catch (NoClassDefFoundError e) {
        // The vector code is not public, and loads only where the JVM has that module.
        if (!String.valueOf(e.getMessage()).contains("jdk/incubator/vector")) {
          throw e;
        }
      }
    }
  }

  private static boolean isForUsers(Class<?> type) {
    return (isPublic(type.getModifiers()) || isProtected(type.getModifiers()))
        && !(type.getPackageName() + ".").contains(".internal.")
        && (type.getEnclosingClass() == null || isForUsers(type.getEnclosingClass()));
  }

  /** A member that takes or gives an internal type is for other modules alone. */
  private static boolean isOpen(Member member) {
    return !member.isSynthetic()
        && !member
            .toString()
            .replace(member.getDeclaringClass().getName(), "")
            .contains(".internal.")
        && (isPublic(member.getModifiers()) || isProtected(member.getModifiers()));
  }

  private void add() {
    listing.add(thing, "is " + kind() + parameters(type.getTypeParameters()));
    if (type.isMemberClass() && isPublic(type.getModifiers())) {
      listing.add(thing, "is public");
    }
    if (extendable) {
      listing.add(thing, "can be extended");
    }
    for (Constructor<?> constructor : type.getDeclaredConstructors()) {
      String call = parameters(constructor.getTypeParameters()) + call(constructor);
      if (isPublic(constructor.getModifiers()) && !isAbstract(type.getModifiers())) {
        listing.add(thing, "new" + call);
        listing.addImplied(thing, "super" + call);
      } else if (isOpen(constructor) && extendable) {
        listing.add(thing, "super" + call);
      }
    }
    Set<String> seen = new HashSet<>();
    for (Class<?> owner : lineage()) {
      addSupertypes(owner);
      for (Field field : owner.getDeclaredFields()) {
        if (seen.add(field.getName()) && isOpen(field)) {
          addField(field);
        }
      }
      for (Method method : owner.getDeclaredMethods()) {
        boolean inherited =
            owner == type || !owner.isInterface() || !isStatic(method.getModifiers());
        if (inherited && isOpen(method) && seen.add(erased(method))) {
          addMethod(method);
        }
      }
    }
  }

  private String kind() {
    if (type.isRecord()) {
      return Arrays.stream(type.getRecordComponents())
          .map(part -> name(part.getGenericType()) + " " + part.getName())
          .collect(joining(", ", "record(", ")"));
    }
    boolean inner = type.isMemberClass() && !isStatic(type.getModifiers());
    return type.isEnum() ? "enum" : type.isInterface() ? "interface" : inner ? "inner" : "class";
  }

  /** The type and all above it, each before those whose members it hides. */
  private List<Class<?>> lineage() {
    Set<Class<?>> owners = new LinkedHashSet<>();
    for (Class<?> owner = type; owner != null; owner = owner.getSuperclass()) {
      owners.add(owner);
    }
    List.copyOf(owners).forEach(owner -> appendInterfaces(owner, owners));
    return new ArrayList<>(owners);
  }

  private static void appendInterfaces(Class<?> owner, Set<Class<?>> owners) {
    for (Class<?> above : owner.getInterfaces()) {
      owners.remove(above);
      owners.add(above);
      appendInterfaces(above, owners);
    }
  }

  private void addSupertypes(Class<?> owner) {
    Stream.concat(
            Stream.ofNullable(owner.getGenericSuperclass()),
            Arrays.stream(owner.getGenericInterfaces()))
        .filter(above -> isForUsers(raw(above)))
        .filter(above -> !List.of(Object.class, Record.class, Enum.class).contains(raw(above)))
        .forEach(above -> fact(isOwn(owner), "extends " + name(above)));
  }

  private void addField(Field field) {
    String fact = statics(field) + name(field.getGenericType()) + " " + field.getName();
    addMember(field, isOwn(field.getDeclaringClass()), fact);
    if (!isFinal(field.getModifiers())) {
      addMember(field, isOwn(field.getDeclaringClass()), "assignable " + fact);
    }
  }

  private void addMethod(Method method) {
    String fact =
        statics(method)
            + (parameters(method.getTypeParameters()) + " ").stripLeading()
            + name(method.getGenericReturnType())
            + " "
            + method.getName()
            + call(method);
    boolean own = isOwn(method.getDeclaringClass()) && !comesWithTheKind(method);
    addMember(method, own, fact);
    if (extendable && !isStatic(method.getModifiers()) && !isFinal(method.getModifiers())) {
      fact(own, "overridable " + erased(method));
    }
    if (extendable && isAbstract(method.getModifiers()) && !isBridged(method)) {
      listing.add(thing, Listing.REQUIRES + erased(method));
    }
  }

  /** Whether a method with narrower types implements it. */
  private boolean isBridged(Method method) {
    return lineage().stream()
        .flatMap(owner -> Arrays.stream(owner.getDeclaredMethods()))
        .anyMatch(other -> other.isBridge() && erased(other).equals(erased(method)));
  }

  private boolean comesWithTheKind(Method method) {
    String name = erased(method);
    return name.matches("toString\\(\\)|hashCode\\(\\)|equals\\(Object\\)")
        || (type.isEnum() && name.matches("values\\(\\)|valueOf\\(String\\)"))
        || (type.isRecord()
            && Arrays.stream(type.getRecordComponents())
                .anyMatch(part -> part.getAccessor().equals(method)));
  }

  private void addMember(Member member, boolean own, String fact) {
    if (isPublic(member.getModifiers())) {
      fact(own, fact);
      fact(false, "protected " + fact);
    } else if (extendable) {
      fact(own, "protected " + fact);
    }
  }

  private void fact(boolean own, String fact) {
    if (own) {
      listing.add(thing, fact);
    } else {
      listing.addImplied(thing, fact);
    }
  }

  private static boolean isOwn(Class<?> owner) {
    return owner.getName().startsWith(OWN);
  }

  private static String statics(Member member) {
    return isStatic(member.getModifiers()) ? "static " : "";
  }

  private static String erased(Method method) {
    return method.getName() + "(" + names(method.getParameterTypes(), ", ") + ")";
  }

  private static String call(Executable code) {
    String arguments = names(code.getGenericParameterTypes(), ", ");
    String checked =
        Arrays.stream(code.getGenericExceptionTypes())
            .filter(thrown -> !RuntimeException.class.isAssignableFrom(raw(thrown)))
            .filter(thrown -> !Error.class.isAssignableFrom(raw(thrown)))
            .map(ClassListing::name)
            .sorted()
            .collect(joining(", "));
    return "("
        + (code.isVarArgs() ? arguments.replaceFirst("\\[]$", "...") : arguments)
        + ")"
        + (checked.isEmpty() ? "" : " throws " + checked);
  }

  private static String parameters(TypeVariable<?>[] variables) {
    return variables.length == 0
        ? ""
        : Arrays.stream(variables)
            .map(variable -> name(variable) + bounds(" extends ", variable.getBounds()))
            .collect(joining(", ", "<", ">"));
  }

  private static String bounds(String word, Type[] bounds) {
    return bounds.length == 0 || bounds[0] == Object.class ? "" : word + names(bounds, " & ");
  }

  private static String names(Type[] types, String between) {
    return Arrays.stream(types).map(ClassListing::name).collect(joining(between));
  }

  /** A type variable goes by its place, since its name is nothing to a caller. */
  private static String name(Type type) {
    if (type instanceof TypeVariable<?> variable) {
      return (variable.getGenericDeclaration() instanceof Class ? "T" : "M")
          + List.of(variable.getGenericDeclaration().getTypeParameters()).indexOf(variable);
    }
    if (type instanceof ParameterizedType generic) {
      return name(generic.getRawType()) + "<" + names(generic.getActualTypeArguments(), ", ") + ">";
    }
    if (type instanceof WildcardType any) {
      return "?"
          + bounds(" extends ", any.getUpperBounds())
          + bounds(" super ", any.getLowerBounds());
    }
    return type instanceof GenericArrayType array
        ? name(array.getGenericComponentType()) + "[]"
        : type.getTypeName()
            .replaceFirst(
                "^(java\\.(lang|util|io|time|nio\\.file)\\.(?=[A-Z])|io\\.myolake\\.)", "");
  }

  private static Class<?> raw(Type type) {
    return type instanceof ParameterizedType generic
        ? raw(generic.getRawType())
        : type instanceof TypeVariable<?> variable ? raw(variable.getBounds()[0]) : (Class<?>) type;
  }
}

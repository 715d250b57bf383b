package io.myolake.cli.release;

import io.myolake.agent.file.FileInputs;
import io.myolake.agent.profile.Profile;
import io.myolake.settings.Parameter;
import io.myolake.settings.Property;
import io.myolake.settings.Yaml;
import io.myolake.signal.feature.Feature;
import io.myolake.signal.filter.FilterKind;
import io.myolake.signal.recipe.Keys;
import io.myolake.signal.recipe.Recipe;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Consumer;
import java.util.function.UnaryOperator;

/** Lists the keys of the settings file, of recipes, of profiles and of manifests. */
final class SettingListing {
  private static final String UNKNOWN = "no-such-key-at-all";
  private static final String ADVICE = ": use one of ";

  private SettingListing() {}

  static void addTo(Listing listing, Path folder) throws IOException {
    for (Property property : Property.values()) {
      add(listing, "setting " + property, property.range(), property.fallback());
    }
    addRecipes(listing);
    for (String name : Profile.NAMES) {
      listing.add("built-in profile " + name);
      addKeys(listing, "profile", Yaml.parse(Profile.builtIn(name)), tree -> tree, Profile::of);
    }
    addManifest(listing, folder);
  }

  private static void addRecipes(Listing listing) {
    Recipe.NAMES.forEach(name -> listing.add("built-in recipe " + name));
    Keys.bySection().forEach((section, keys) -> add(listing, "recipe key", section, keys));
    for (FilterKind filter : FilterKind.values()) {
      add(listing, "filter", filter.toString(), filter.parameters());
    }
    for (Feature feature : Feature.values()) {
      add(listing, "feature", feature.toString(), feature.parameters());
    }
    Feature.GROUPS.forEach((group, members) -> listing.add("feature " + group, "is " + members));
    addKeys(listing, "recipe", Map.of("modalities", Map.of("emg", Map.of())), t -> t, Recipe::of);
  }

  static void add(Listing listing, String kind, String name, List<Parameter<?>> keys) {
    String owner = (kind + " " + name).strip();
    listing.add(owner);
    for (Parameter<?> key : keys) {
      String thing = owner + (name.isEmpty() ? " " : ".") + key.name();
      add(listing, thing, key.range(), key.spelledDefault().orElse(""));
      if (key.spelledDefault().isEmpty()) {
        listing.add(owner, Listing.REQUIRES + key.name());
      }
    }
  }

  private static void add(Listing listing, String thing, String range, String usual) {
    for (String choice : range.split(", (or )?")) {
      listing.add(thing, "takes " + choice);
    }
    if (!usual.isEmpty()) {
      listing.add(thing, "is by default " + usual);
    }
  }

  /**
   * Puts an unknown key into each map of a valid tree in turn, since the reader then names the keys
   * that it takes there.
   *
   * @param whole gives the whole tree with something else in this part's place
   */
  private static void addKeys(
      Listing listing,
      String path,
      Object part,
      UnaryOperator<Object> whole,
      Consumer<Object> reader) {
    if (part instanceof List<?> list && !list.isEmpty()) {
      for (int i = 0; i < list.size(); i++) {
        int place = i;
        addKeys(listing, path, list.get(i), item -> whole.apply(with(list, place, item)), reader);
      }
    } else if (part instanceof Map<?, ?> map) {
      try {
        reader.accept(whole.apply(with(map, UNKNOWN, 1)));
      } catch (IllegalArgumentException e) {
        if (!e.getMessage().contains(ADVICE)) {
          throw e;
        }
        listing.add("keys of " + path, e.getMessage().split(ADVICE)[1].split(", "));
      }
      map.forEach(
          (key, value) ->
              addKeys(
                  listing, path + "." + key, value, v -> whole.apply(with(map, key, v)), reader));
    }
  }

  private static Object with(List<?> list, int place, Object item) {
    List<Object> copy = new ArrayList<>(list);
    copy.set(place, item);
    return copy;
  }

  private static Object with(Map<?, ?> map, Object key, Object value) {
    Map<Object, Object> copy = new LinkedHashMap<>(map);
    copy.put(key, value);
    return copy;
  }

  /** The warning about an unknown column names the known ones. */
  private static void addManifest(Listing listing, Path folder) throws IOException {
    Files.writeString(folder.resolve("a.csv"), "1\n2\n");
    Path manifest =
        Files.writeString(
            folder.resolve("manifest.csv"), "file,subject,session," + UNKNOWN + "\na.csv,p,s,x\n");
    List<String> warnings = new ArrayList<>();
    new FileInputs(Map.of(), null, warnings::add, failure -> {}).listedIn(manifest);
    listing.add("keys of manifest", warnings.get(0).split("which is none of ")[1].split(", "));
  }
}

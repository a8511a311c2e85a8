package dev.packager.npm.lock;

import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.node.JsonNodeFactory;
import dev.packager.model.PackagePaths;
import dev.packager.tool.Platform;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.TreeMap;
import java.util.function.Supplier;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class HoistingTest {
  /** Up to three versions of five names, each with random needs, circles too. */
  @Property(tries = 300, seed = "25")
  void nodesLookupFindsTheLockedVersionOfEveryDependency(@ForAll long seed) {
    Random random = new Random(seed);
    Supplier<Map<String, String>> needs =
        () -> {
          Map<String, String> some = new TreeMap<>();
          random
              .ints(random.nextInt(4), 0, 5)
              .forEach(name -> some.put("n" + name, "n" + name + "@" + random.nextInt(3)));
          return some;
        };
    Map<String, Lock.Entry> entries = new TreeMap<>();
    for (int i = 0; i < 15; i++) {
      Map<String, String> own = needs.get();
      own.remove("n" + i / 3);
      entries.put(
          "n" + i / 3 + "@" + i % 3, Lock.Entry.of("n" + i / 3, "" + i % 3, "", "", own, false));
    }
    Map<String, Map<String, String>> projects =
        new TreeMap<>(Map.of("", needs.get(), "apps/web", needs.get()));
    Lock lock =
        new Lock(entries, projects.get(""), Lock.hoist(entries, projects.get("")), List.of());

    Map<String, Lock.Entry> places = Hoisting.of(lock, projects, entry -> true);

    Map<String, Map<String, String>> askers = new TreeMap<>(projects);
    places.forEach((place, entry) -> askers.put(place, entry.dependencies()));
    askers.forEach(
        (asker, wanted) ->
            wanted.forEach(
                (name, id) -> {
                  String at = asker;
                  while (!places.containsKey(LockTree.child(at, name)) && !at.isEmpty()) {
                    at = PackagePaths.folder(at);
                  }
                  Lock.Entry found = places.get(LockTree.child(at, name));
                  assertThat(
                          (found.source() == Lock.Source.FOLDER ? places.get(found.place()) : found)
                              .id())
                      .isEqualTo(id);
                }));
  }

  @ParameterizedTest
  @CsvSource({
    "@rollup/rollup-linux-x64-gnu, true, false",
    "@rollup/rollup-linux-x64-musl, false, true",
    "@esbuild/linux-x64, true, true",
    "@img/sharp-linuxmusl-x64, false, true",
    "@esbuild/linux-arm64, false, false",
    "@rollup/rollup-linux-powerpc64le-gnu, false, false",
    "@rollup/rollup-linux-loongarch64-gnu, false, false",
    "@rollup/rollup-linux-arm-musleabihf, false, false",
    "lightningcss-win32-x64-msvc, false, false",
    "fsevents, false, false",
    "react-native-android-widget, true, true",
    "os=linux & cpu=x64 & libc=glibc, true, false",
    "(os=darwin | os=linux), true, true",
    "!os=linux, false, false",
    "!os=win32, true, true"
  })
  void aBuildForOnePlatformIsForThatAlone(
      String nameOrConditions, boolean withGlibc, boolean withMusl) {
    Platforms platforms =
        nameOrConditions.contains("=")
            ? Platforms.ofConditions(nameOrConditions)
            : Platforms.ofName(nameOrConditions);

    assertThat(platforms.include(Platform.of("Linux", "amd64"), false)).isEqualTo(withGlibc);
    assertThat(platforms.include(Platform.of("Linux", "amd64"), true)).isEqualTo(withMusl);
  }

  @ParameterizedTest
  @CsvSource({
    "@swc/core-linux-x64-musl, false, true",
    "lightningcss-linux-x64-gnu, true, false",
    "@img/sharp-libvips-linuxmusl-x64, false, true",
    "@esbuild/linux-x64, true, true"
  })
  void theNameTellsTheLibcThatALockLeavesOut(String name, boolean withGlibc, boolean withMusl) {
    Platforms platforms =
        Platforms.of(
            name, JsonNodeFactory.instance.objectNode().put("os", "linux").put("cpu", "x64"));

    assertThat(platforms.include(Platform.of("Linux", "amd64"), false)).isEqualTo(withGlibc);
    assertThat(platforms.include(Platform.of("Linux", "amd64"), true)).isEqualTo(withMusl);
  }
}

package dev.packager.node;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.packager.model.Json;
import dev.packager.model.Releases;
import dev.packager.model.TextDecoder;
import dev.packager.npm.Installation;
import dev.packager.npm.registry.RegistryTools;
import dev.packager.store.FileNames;
import dev.packager.tool.Platform;
import java.io.IOException;
import java.io.InputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Base64;
import java.util.HexFormat;
import java.util.List;
import java.util.Map;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * The project's package manager.
 *
 * @param program the words that start it
 * @param engines the versions of Node.js on which it runs, or empty
 */
record Manager(Manager.Kind kind, String version, List<String> program, String engines) {
  private static final Pattern NAMED =
      Pattern.compile("(\\w+)@(\\d+\\.\\d+\\.\\d+[\\w.-]*)(?:\\+(sha\\d+)\\.(\\p{XDigit}+))?");
  private static final Pattern YARN_PATH =
      Pattern.compile("(?m)^(?:yarnPath:|yarn-path) +[\"']?([^\"'\\r\\n]+)");

  enum Kind {
    NPM("npm"),
    PNPM("pnpm"),
    YARN("yarn"),
    BERRY("yarn");

    final String command;

    Kind(String command) {
      this.command = command;
    }
  }

  /**
   * At the version of {@code packageManager}, else at one that reads the lock. Bun's scripts are
   * npm's to run.
   */
  static Manager of(Installation project, Node node, RegistryTools registry) {
    Matcher named = NAMED.matcher(Json.asString(project.rootManifest().get("packageManager"), ""));
    boolean isNamed = named.matches() && named.group(1).equals(project.manager());
    String version = isNamed ? named.group(2) : "";
    String hash =
        isNamed && named.group(3) != null && named.group(4).length() % 2 == 0
            ? named.group(3)
                + "-"
                + Base64.getEncoder().encodeToString(HexFormat.of().parseHex(named.group(4)))
            : "";
    Source source = new Source(node, registry);
    return switch (project.manager()) {
      case "pnpm" ->
          source.pnpm(
              version.isEmpty() && needsNewPnpm(project) ? "12" : version,
              hash,
              start(project.lockFile()));
      case "yarn" -> source.yarn(version, hash, project);
      default ->
          isNamed
                  && named.group(1).equals("npm")
                  && !version.equals(source.at(Kind.NPM, node.npm()).version)
              ? source.fetched(Kind.NPM, "npm", version, hash)
              : source.at(Kind.NPM, node.npm());
    };
  }

  /**
   * pnpm 10 knows neither the lock's version 13, nor a lock of two documents, nor named registries.
   */
  private static boolean needsNewPnpm(Installation project) {
    return start(project.lockFile()).matches("(?s)(---|\\{|lockfileVersion: '?1\\d).*")
        || start(project.root().resolve("pnpm-workspace.yaml"))
            .matches("(?s).*\\b(namedRegistries|prefix):.*");
  }

  private static String start(Path file) {
    try (InputStream in = Files.newInputStream(file)) {
      return new String(in.readNBytes(4096), UTF_8);
    } catch (IOException absent) {
      return "";
    }
  }

  /** A library's {@code package.json}; empty if it cannot be read. */
  static Map<String, Object> manifestIn(@Nullable Path folder) {
    try {
      return folder == null
          ? Map.of()
          : Json.asMap(Json.parse(Files.readString(folder.resolve("package.json"))));
    } catch (IOException e) {
      return Map.of();
    }
  }

  static String engines(Map<String, Object> manifest) {
    return Json.asString(Json.asMap(manifest.get("engines")).get("node"), "");
  }

  private record Source(Node node, RegistryTools registry) {
    Manager pnpm(String version, String hash, String lock) {
      if (Releases.compare(version, "12") >= 0) {
        // From this version on it is a native program.
        String platform = Platform.current().npmName() + (Platform.isMusl() ? "-musl" : "");
        String name = "@pnpm/exe." + platform;
        Path program =
            (version.contains(".")
                    ? registry.fetch(name, version, "")
                    : registry.fetchNear(name, version + ".999.0"))
                .resolve(Node.isWindows() ? "pnpm.exe" : "pnpm");
        program.toFile().setExecutable(true, false);
        return new Manager(Kind.PNPM, version, List.of(program.toString()), "");
      }
      String major =
          lock.matches("(?s)lockfileVersion: '?5.*")
              ? "7"
              : lock.matches("(?s)lockfileVersion: '?6.*") ? "8" : "10";
      return fetched(Kind.PNPM, "pnpm", version.isEmpty() ? major : version, hash);
    }

    Manager yarn(String named, String hash, Installation project) {
      String lock = start(project.lockFile());
      // Berry would rewrite a lock of Yarn 1, whatever packageManager says, so the lock decides.
      boolean isBerry =
          !lock.isBlank()
              ? lock.contains("__metadata:")
              : named.isEmpty()
                  ? Files.exists(project.root().resolve(".yarnrc.yml"))
                  : !named.startsWith("1.");
      String version = named.startsWith("1.") == isBerry ? "" : named;
      Kind kind = isBerry ? Kind.BERRY : Kind.YARN;
      Path config = project.root().resolve(isBerry ? ".yarnrc.yml" : ".yarnrc");
      Matcher own =
          YARN_PATH.matcher(
              Files.exists(config)
                  ? TextDecoder.readLeniently(config, FileNames.name(config))
                  : "");
      if (own.find() && Files.exists(project.root().resolve(own.group(1).strip()))) {
        return new Manager(
            kind,
            version,
            List.of(
                node.executable().toString(),
                project.root().resolve(own.group(1).strip()).toString()),
            "");
      }
      // Berry's hash in packageManager is of its script, and not of a tarball.
      return isBerry
          ? fetched(
              kind,
              "@yarnpkg/cli-dist",
              !version.isEmpty()
                  ? version
                  : lock.matches("(?s).*\n  version: [1-6]\\s.*") ? "3" : "4",
              "")
          : fetched(kind, "yarn", version.isEmpty() ? "1" : version, version.isEmpty() ? "" : hash);
    }

    /** Takes a version, or a major version for its newest. */
    Manager fetched(Kind kind, String name, String version, String hash) {
      Path folder =
          version.contains(".")
              ? registry.fetch(name, version, hash)
              : registry.fetchNear(name, version + ".999.0");
      return at(
          kind,
          folder.resolve(
              Json.asString(
                  Json.asMap(manifestIn(folder).get("bin")).get(kind.command),
                  "bin/" + kind.command + ".js")));
    }

    Manager at(Kind kind, Path script) {
      Map<String, Object> manifest = manifestIn(script.resolveSibling(".."));
      return new Manager(
          kind,
          Json.asString(manifest.get("version"), ""),
          List.of(node.executable().toString(), script.normalize().toString()),
          Manager.engines(manifest));
    }
  }

  List<String> command(List<String> arguments) {
    return Stream.concat(program.stream(), arguments.stream()).toList();
  }

  /** The command that runs a script, with more arguments for its last step. */
  List<String> run(String script, List<String> arguments) {
    List<String> words = new ArrayList<>(List.of("run", script));
    if (kind == Kind.NPM && !arguments.isEmpty()) {
      words.add("--");
    }
    words.addAll(arguments);
    return command(words);
  }

  /** The command that runs a library's program, and never downloads one. */
  List<String> exec(List<String> words) {
    List<String> start =
        switch (kind) {
          case NPM -> List.of("exec", "--no", "--offline", "--");
          case PNPM -> List.of("exec");
          case YARN -> List.of("run");
          case BERRY -> List.of("run", "--binaries-only");
        };
    return command(Stream.concat(start.stream(), words.stream()).toList());
  }

  @Override
  public String toString() {
    return (kind.command + " " + version).strip();
  }

  boolean isAtLeast(String least) {
    return Releases.compare(version, least) >= 0;
  }
}

package dev.packager.testrun;

import dev.packager.model.BrowserPackage;
import dev.packager.model.CompiledModule;
import dev.packager.model.Json;
import dev.packager.model.PackagePaths;
import dev.packager.model.Position;
import dev.packager.model.SourceMap;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.function.UnaryOperator;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/** Leads the frames of a V8 stack back to source files. */
final class StackTraces {
  private static final Pattern FRAME =
      Pattern.compile(
          "^\\s+at (?:async )?(?:(.*?) \\()?(ROOT[:/]\\S*):(\\d{1,9}):(\\d{1,9})\\)?$",
          Pattern.MULTILINE);

  /** What the loader puts before a module's first line. */
  private static final int HEADER =
      "(function(require,module,exports,global,PACKAGE,__filename,__dirname){".length();

  private final BrowserPackage root;
  private final UnaryOperator<String> shownPath;
  private final Map<String, SourceMap> maps = new HashMap<>();

  /**
   * A place in a source file; the line is 0 if it is not known.
   *
   * @param text the whole file, or empty
   * @param isOwn whether the file is the project's, not a dependency's
   */
  record Frame(String function, String file, int line, int column, String text, boolean isOwn) {
    @Override
    public String toString() {
      String place = line > 0 ? file + ":" + line + ":" + column : file;
      return function.isEmpty() ? place : function + " (" + place + ")";
    }
  }

  StackTraces(BrowserPackage root, UnaryOperator<String> shownPath) {
    this.root = root;
    this.shownPath = shownPath;
  }

  /** The source file of one of the project's modules, as messages name it. */
  String fileOf(String key) {
    String path = TestModule.sourcePath(root, key);
    return path.isEmpty() ? key : shownPath.apply(path);
  }

  /** The frames that lie in the package, innermost first. The framework's own are left out. */
  List<Frame> frames(String stack) {
    List<Frame> frames = new ArrayList<>();
    Matcher match = FRAME.matcher(stack);
    while (match.find()) {
      String function =
          Objects.toString(match.group(1), "").replaceFirst("^(\\w+\\.)?(eval|<anonymous>)$", "");
      Position at =
          new Position(Integer.parseInt(match.group(3)) - 1, Integer.parseInt(match.group(4)) - 1);
      Frame frame =
          find(
              root,
              "",
              PackagePaths.fromUrl(match.group(2)).substring("ROOT".length()),
              function,
              at);
      if (frame != null) {
        frames.add(frame);
      }
    }
    return frames;
  }

  /** Follows {@code :dependency:inner/key} down from a package. Names may hold any character. */
  private @Nullable Frame find(
      BrowserPackage pkg, String owner, String rest, String function, Position at) {
    if (rest.startsWith("/")) {
      String key = rest.substring(1);
      return pkg.distribution().containsKey(key) ? frame(pkg, owner, key, function, at) : null;
    }
    for (Map.Entry<String, BrowserPackage> entry : pkg.dependencies().entrySet()) {
      String name = entry.getKey();
      if (rest.startsWith(":" + name)) {
        Frame frame =
            find(
                entry.getValue(),
                owner + name + ":",
                rest.substring(name.length() + 1),
                function,
                at);
        if (frame != null) {
          return frame;
        }
      }
    }
    return null;
  }

  private Frame frame(BrowserPackage pkg, String owner, String key, String function, Position at) {
    Map<String, Object> module = Json.asMap(pkg.distribution().get(key));
    String path = TestModule.sourcePath(pkg, key);
    String text = Json.asString(Json.asMap(pkg.source().get(path)).get("content"), "");
    boolean isMadeStrict =
        !module.containsKey("mappings")
            && (CompiledModule.STRICT + text).equals(module.get("content"));
    int header = HEADER + (isMadeStrict ? CompiledModule.STRICT.length() : 0);
    Position generated = at.line() == 0 ? new Position(0, Math.max(0, at.column() - header)) : at;
    Position original = isMadeStrict || text.equals(module.get("content")) ? generated : null;
    if (module.get("mappings") instanceof String mappings) {
      original = maps.computeIfAbsent(mappings, SourceMap::parse).original(generated);
    } else if (original == null) {
      // With no way back, the place is given in the compiled module.
      return new Frame(
          function, owner + key, generated.line() + 1, generated.column() + 1, "", false);
    }
    boolean isOwn = owner.isEmpty() && !key.startsWith("node_modules/");
    String file = isOwn ? shownPath.apply(path) : owner + path;
    return original == null
        ? new Frame(function, file, 0, 0, text, isOwn)
        : new Frame(function, file, original.line() + 1, original.column() + 1, text, isOwn);
  }
}

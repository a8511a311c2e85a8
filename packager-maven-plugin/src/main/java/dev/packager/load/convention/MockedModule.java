package dev.packager.load.convention;

import dev.packager.model.Json;
import dev.packager.model.PackagePaths;
import dev.packager.model.Rule;
import dev.packager.store.FileNames;
import java.util.ArrayList;
import java.util.List;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/**
 * {@code vi.mock("./a")} and its like. The name becomes an import that is never run, so that the
 * linker follows it, and {@code vitest/modules.ts} can read where it leads.
 */
final class MockedModule implements Convention {
  private static final Set<String> METHODS =
      Set.of(
          "mock",
          "doMock",
          "unmock",
          "doUnmock",
          "dontMock",
          "importActual",
          "importMock",
          "requireActual",
          "requireMock",
          "createMockFromModule");

  @Override
  public boolean mayApply(String code) {
    return code.contains("vi.") || code.contains("jest.");
  }

  @Override
  public void visit(Script script, int at) {
    if (!(script.is(at, "vi .") || script.is(at, "jest .")) || !script.has(Rule.VITEST)) {
      return;
    }
    for (int method = at + 2; METHODS.contains(script.text(method)); ) {
      int open = afterTypes(script, method + 1);
      boolean isImport = script.is(open + 1, "import (");
      String specifier =
          script.text(open).equals("(") ? script.string(open + (isImport ? 3 : 1)) : null;
      int last = isImport ? script.close(open + 2) : open + 1;
      if (specifier == null || !script.text(last + 1).matches("[,)]")) {
        return;
      }
      boolean hasFactory = script.text(last + 1).equals(",") && !script.text(last + 2).equals(")");
      String manual =
          hasFactory || !script.text(method).matches("(do|import|require)?[mM]ock")
              ? null
              : manual(script, specifier);
      script.replace(
          open + 1,
          last,
          "{from:__filename,load:()=>import("
              + Json.quote(specifier)
              + ")"
              + (manual == null ? "" : ",manual:()=>import(" + Json.quote(manual) + ")")
              + "}");
      method = script.text(script.close(open) + 1).equals(".") ? script.close(open) + 2 : -1;
    }
  }

  /** Passes over type arguments, which may hold an import of their own. */
  private static int afterTypes(Script script, int start) {
    int at = start;
    if (script.text(start).equals("<")) {
      while (at < script.size()
          && !(script.text(at).equals("(") && script.text(at - 1).endsWith(">"))) {
        at++;
      }
    }
    return at;
  }

  /** The specifier of the module's namesake in a {@code __mocks__} folder, or null. */
  private static @Nullable String manual(Script script, String specifier) {
    String root = script.around.conventions().root();
    String place = script.around.locate(script.folder(), specifier);
    List<String> stems = new ArrayList<>();
    if (place != null) {
      stems.add(
          FileNames.follow(
              PackagePaths.folder(place),
              "__mocks__/" + PackagePaths.name(place).replaceFirst("\\.[cm]?[jt]sx?$", "")));
    }
    if (!specifier.startsWith(".")) {
      List.of("__mocks__/", "src/__mocks__/")
          .forEach(folder -> stems.add(FileNames.follow(root, folder + specifier)));
    }
    for (String stem : stems) {
      for (String file : script.around.below(PackagePaths.folder(stem))) {
        if (PackagePaths.withoutExtension(file).equals(stem)) {
          return script.specifierOf(file);
        }
      }
    }
    return null;
  }
}

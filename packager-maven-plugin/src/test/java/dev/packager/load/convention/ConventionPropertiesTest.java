package dev.packager.load.convention;

import static org.assertj.core.api.Assertions.assertThat;

import dev.packager.js.Defines;
import dev.packager.model.Constants;
import dev.packager.model.Conventions;
import dev.packager.model.PackagePaths;
import dev.packager.model.PackagerException;
import dev.packager.model.Rule;
import dev.packager.model.SitePlan;
import dev.packager.model.SourceFile;
import dev.packager.model.ToolOptions;
import dev.packager.store.FileNames;
import java.util.List;
import java.util.Map;
import net.jqwik.api.Arbitraries;
import net.jqwik.api.Arbitrary;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.Provide;

class ConventionPropertiesTest {
  private static final ConventionContext AROUND =
      new ConventionContext() {
        @Override
        public Conventions conventions() {
          return new Conventions(
              Rule.VITE,
              "",
              "/",
              Constants.NONE,
              List.of(),
              List.of(),
              false,
              Map.of(),
              ToolOptions.NONE,
              SitePlan.NONE);
        }

        @Override
        public Defines defines() {
          return new Defines(conventions(), "production");
        }

        @Override
        public String locate(String folder, String specifier) {
          return FileNames.follow(folder, "./" + specifier);
        }

        @Override
        public List<String> below(String folder) {
          return List.of("src/a.ts", "src/b/c.png");
        }
      };

  @Provide
  Arbitrary<List<String>> names() {
    return Arbitraries.strings()
        .withChars("ab é($")
        .ofMinLength(1)
        .ofMaxLength(3)
        .list()
        .ofMinSize(1)
        .ofMaxSize(4);
  }

  @Property(seed = "31", tries = 300)
  void oneStarStaysInAFolderAndTwoCrossAnyNumber(@ForAll("names") List<String> names) {
    String path = "src/" + String.join("/", names) + ".ts";
    assertThat(new Glob("src/**/*.{ts,js}").fits(path)).isTrue();
    assertThat(new Glob("src/*.ts").fits(path)).isEqualTo(names.size() == 1);
    assertThat(new Glob("src/**/*.js").fits(path)).isFalse();
    assertThat(new Glob(path).fits(path)).isTrue();
    assertThat(new Glob(PackagePaths.folder(path) + "/*.ts").folder())
        .isEqualTo(PackagePaths.folder(path));
  }

  @Provide
  Arbitrary<String> code() {
    return Arbitraries.of(
            "import.meta.glob(",
            "import.meta.glob<",
            "import.meta.url",
            "new URL(",
            "new Worker(",
            "import(",
            "require(",
            "import * as a from ",
            "'./*.ts'",
            "'./a.css'",
            "`./b/${",
            "}.png`",
            ", import.meta.url)",
            "{ eager: true }",
            "x",
            "+",
            ",",
            ")",
            "[",
            "\n",
            "'")
        .list()
        .ofMaxSize(9)
        .map(parts -> String.join("", parts));
  }

  @Property(seed = "32", tries = 3000)
  void anyCodeKeepsItsLinesOrGetsAClearError(@ForAll("code") String code) {
    String whole = code + "\n/* end */";
    try {
      String rewritten =
          Rewriter.rewrite(
                  SourceFile.ofText("src/main.ts", "src/main.ts", whole), whole, false, AROUND)
              .code();
      assertThat(rewritten.lines().skip(whole.lines().count() - 1).findFirst())
          .contains("/* end */");
    } catch (PackagerException e) {
      assertThat(e.getMessage()).startsWith("src/main.ts");
    }
  }
}

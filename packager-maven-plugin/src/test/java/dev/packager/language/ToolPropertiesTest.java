package dev.packager.language;

import static org.assertj.core.api.Assertions.assertThat;

import dev.packager.language.component.StylePart;
import dev.packager.language.css.Tailwind;
import dev.packager.language.sass.SassImporter;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.constraints.CharRange;
import net.jqwik.api.constraints.IntRange;

class ToolPropertiesTest {
  @Property(seed = "14", tries = 300)
  void aPathSurvivesBeingAUrlOfSass(@ForAll @CharRange(from = ' ', to = '\u04ff') String name) {
    assertThat(SassImporter.path(SassImporter.url("/.packager/" + name)))
        .isEqualTo("/.packager/" + name);
  }

  @Property(seed = "14", tries = 300)
  void anySpecifierIsRead(@ForAll @CharRange(from = '#', to = '9') String specifier) {
    assertThat(SassImporter.path(specifier).length()).isLessThanOrEqualTo(specifier.length());
  }

  @Property(seed = "14", tries = 300)
  void aStyleBlocksNameLeadsBackToItsComponent(
      @ForAll @CharRange(from = '\n', to = 'z') String stem,
      @ForAll @IntRange(max = 999) int index,
      @ForAll boolean isModule) {
    String suffix = ".style" + index + (isModule ? ".module" : "") + ".css";
    assertThat(StylePart.of(stem + ".vue" + suffix))
        .isEqualTo(new StylePart(stem + ".vue", suffix, index, isModule));
    assertThat(StylePart.of(stem + ".vue")).isNull();
  }

  @Property(seed = "14", tries = 300)
  void whatStandsInACommentOrAStringDoesNotCallForTailwind(
      @ForAll @CharRange(from = '0', to = 'Z') String text) {
    assertThat(
            Tailwind.isUsedIn("/* " + text + " @apply a */ a { content: '" + text + " theme(a)' }"))
        .isFalse();
    assertThat(Tailwind.isUsedIn("/* " + text + " */ a { @apply b }")).isTrue();
  }
}

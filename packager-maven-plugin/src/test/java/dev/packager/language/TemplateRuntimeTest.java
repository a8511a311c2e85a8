package dev.packager.language;

import static org.assertj.core.api.Assertions.assertThat;

import com.microsoft.playwright.Page;
import dev.packager.testing.Chromium;
import dev.packager.tool.WebResources;
import java.util.List;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/** Compiled templates in Chromium. A model is JavaScript, in which {@code O} makes observables. */
class TemplateRuntimeTest {
  private static Chromium chromium;
  private static Page page;

  @BeforeAll
  static void open() {
    chromium = new Chromium();
    page = chromium.open("about:blank");
  }

  @AfterAll
  static void close() {
    chromium.close();
  }

  @AfterEach
  void nothingWasThrown() {
    List<String> errors = List.copyOf(chromium.errors());
    chromium.errors().clear();
    assertThat(errors).isEmpty();
  }

  private static void show(String model, String template) {
    show(2, model, template, "");
  }

  /** The second template is the global {@code Part}. */
  private static void show(int coffeeScript, String model, String template, String part) {
    Languages languages = Sources.version(coffeeScript);
    page.evaluate(
        """
        ([loader, runtime, observable, main, part, model]) => {
          const require = (0, eval)(loader).generateFor({ distribution: {
            "node_modules/packager/template": { content: runtime },
            "node_modules/packager/observable": { content: observable },
            main: { content: main },
            part: { content: part } } });
          window.O = require("packager/observable");
          window.Part = require("./part");
          window.m = (0, eval)(`(${model})`);
          document.body.replaceChildren(require("./main")(m));
        }
        """,
        List.of(
            WebResources.text("require.js"),
            WebResources.text("builtin/template.js"),
            WebResources.text("builtin/observable.js"),
            Sources.translate(languages, "a.jadelet", template).code(),
            Sources.translate(languages, "b.jadelet", part).code(),
            model));
  }

  private static String htmlAfter(String script) {
    page.evaluate("() => {" + script + "}");
    return page.innerHTML("body").replace("\n", "");
  }

  @ParameterizedTest
  @ValueSource(ints = {1, 2})
  void typingAndTheModelFollowEachOtherWithoutLosingFocus(int coffeeScript) {
    show(
        coffeeScript,
        "{ value: O('a'), say() { this.value('said') } }",
        """
        div
          - if @value().length > 2
            b long
          - else
            i short
          input(value=@value)
          = @value
          p Hi #{@value}, #{@value().length}!
          button(click=@say) Hello
        """,
        "");
    page.click("input");
    page.keyboard().press("End");
    page.keyboard().type("bcd");
    assertThat(page.evaluate("m.value()")).isEqualTo("abcd");
    assertThat(htmlAfter(""))
        .contains("<b>long</b>", ">abcd<p>Hi abcd, 4!</p>")
        .doesNotContain("short");
    page.click("button");
    assertThat(page.inputValue("input")).isEqualTo("said");
  }

  @Test
  void valuesAreText() {
    show(
        "{ v: '<img src=x>\"' }",
        "p(title=@v onclick=@v)\n  = [@v, null, 0]\n  | <b> \\#{a} \\ #{");
    assertThat(page.locator("p *").count()).isZero();
    assertThat(page.textContent("p")).isEqualTo("<img src=x>\"0<b> #{a} \\ #{\n");
    assertThat(page.getAttribute("p", "title")).isEqualTo("<img src=x>\"");
    assertThat(page.getAttribute("p", "onclick")).isNull();
  }

  @Test
  void classesStylesAndAttributesAreLive() {
    show(
        "{ on: O(true), id: O(), n: O(1) }",
        "p#a.b(@id class={c: @on} class=[\"d#{@n()}\"] style=\"top: 0\" style={zIndex: @n} hidden=@on aria-busy=@on open)");
    assertThat(htmlAfter(""))
        .contains(
            "id=\"a\" class=\"b c d1\"",
            "top: 0px; z-index: 1;",
            "hidden=\"true\" aria-busy=\"true\" open=\"\"");
    assertThat(htmlAfter("m.on.toggle(); m.id('z'); m.n.increment()"))
        .contains("id=\"z\"", "class=\"b d2\"", "z-index: 2", "aria-busy=\"false\"")
        .doesNotContain("hidden");
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "@items.each (item) ->",
        "@items.forEach (item) =>",
        "for item, i in @items()",
        "for item from @items"
      })
  void aListFollowsItsArrayAndEachHandlerKeepsItsItem(String loop) {
    show(
        "{ items: O(['a', 'b']) }",
        "ul\n  - " + loop + "\n    li(click=(-> m.items.remove item))= item\n  li end");
    page.click("li >> nth=0");
    assertThat(htmlAfter("m.items.push('c')"))
        .isEqualTo("<ul><li>b</li><li>c</li><li>end</li></ul>");
  }

  @ParameterizedTest
  @ValueSource(ints = {1, 2})
  void codeLinesShareVariablesAndDefineHelpers(int coffeeScript) {
    show(
        coffeeScript,
        "{ n: O(1) }",
        """
        - cell = (x) ->
          b= x
        p
          - if n = @n()
            - cell n
          - switch n
            - when 1
              | one
            - else
              | many
          - for x in [1, 2, 3]
            - continue if x is 2
            = x
          :coffeescript
            twice = (x) ->
              x * 2
          :javascript
            var three = 3
          :verbatim
            #{a}
          :plain
            #{twice three}
        """,
        "");
    assertThat(htmlAfter("")).isEqualTo("<p><b>1</b>one13#{a}6</p>");
    assertThat(htmlAfter("m.n(2)")).isEqualTo("<p><b>2</b>many13#{a}6</p>");
  }

  @Test
  void aConditionGuardsItsContent() {
    show("{ user: O({ name: 'a' }) }", "div\n  - if @user()\n    p= @user().name");
    assertThat(htmlAfter("m.user({ name: 'b' })")).isEqualTo("<div><p>b</p></div>");
    assertThat(htmlAfter("m.user(null)")).isEqualTo("<div></div>");
  }

  @Test
  void contentThatLeavesLetsGoOfTheModel() {
    show(
        2,
        "{ items: O([]), theme: O('a') }",
        "ul\n  - @items.each ->\n    = Part m",
        "li(class=@theme)= @theme");
    htmlAfter("for (let i = 0; i < 5; i++) m.items.push(i); m.items([1])");
    assertThat(page.evaluate("m.theme.listeners.length")).isEqualTo(2);
    assertThat(htmlAfter("m.theme('b')")).isEqualTo("<ul><li class=\"b\">b</li></ul>");
  }

  @Test
  void aTemplateThatComesBackIsLiveAndKeepsItsState() {
    show(2, "{ tab: O(), text: O('a') }", "div= @tab", "p\n  input\n  = @text");
    htmlAfter("m.tab(window.kept = Part(m))");
    page.fill("input", "typed");
    htmlAfter("m.tab(null); m.text('b')");
    assertThat(page.evaluate("m.text.listeners.length")).isEqualTo(0);
    assertThat(htmlAfter("m.tab(kept)")).contains("<input>b");
    assertThat(htmlAfter("m.text('c')")).contains("<input>c");
    assertThat(page.inputValue("input")).isEqualTo("typed");
  }

  @Test
  void checkboxesRadiosAndSelectsBindBothWays() {
    show(
        "{ box: O(false), a: O(true), b: O(false), size: O('M'), sizes: O(['S', 'M']), pets: [{ name: 'cat' }, { name: 'dog' }], pet: O(), n: O(150) }",
        """
        form
          input#box(type="checkbox" checked=@box)
          input#a(type="radio" name="r" checked=@a)
          input#b(type="radio" name="r" checked=@b)
          input#n(value=@n type="range" max=200)
          select#size(value=@size)
            - @sizes.each (size) ->
              option= size
          select#pet(value=@pet options=@pets)
        """);
    assertThat(page.inputValue("#n")).isEqualTo("150");
    htmlAfter("m.sizes.unshift('XS')");
    assertThat(page.inputValue("#size")).isEqualTo("M");
    page.check("#box");
    page.check("#b");
    page.selectOption("#size", "S");
    page.selectOption("#pet", "1");
    assertThat(page.evaluate("[m.box(), m.a(), m.b(), m.size(), m.pet().name].join()"))
        .isEqualTo("true,false,true,S,dog");
    htmlAfter("m.box(false); m.pet(m.pets[0])");
    assertThat(page.isChecked("#box")).isFalse();
    assertThat(page.inputValue("#pet")).isEqualTo("0");
  }

  @Test
  void drawsSvgAndGivesAFragmentForSeveralRoots() {
    show("{ r: O(1) }", "svg(viewBox=\"0 0 9 9\")\n  circle(@r)\np");
    assertThat(htmlAfter("m.r(4)"))
        .isEqualTo("<svg viewBox=\"0 0 9 9\"><circle r=\"4\"></circle></svg><p></p>");
    assertThat(page.evaluate("document.querySelector('circle').r.baseVal.value")).isEqualTo(4);
  }

  @Test
  void computedObservablesFollowWhatTheyLastRead() {
    show("{ useA: O(true), a: O(1), b: O(2) }", "p");
    assertThat(
            page.evaluate(
                """
                () => {
                  const seen = [], c = O(function () { return this.useA() ? this.a() : this.b() }, m);
                  c.observe((value) => seen.push(value));
                  m.b(3); m.a(4); m.a(4); m.useA(false); m.a(5); m.b(6);
                  c.releaseDependencies(); m.b(7);
                  return [seen, O(c) == c, O.Observable == O, O != window.Observable].join();
                }
                """))
        .isEqualTo("4,3,6,true,true,true");
  }

  /** Each generation of published observables: how it sets up the global, and reports a read. */
  @ParameterizedTest
  @CsvSource({
    "undefined, OBSERVABLE_ROOT_HACK && self.observe(OBSERVABLE_ROOT_HACK)",
    "[], OBSERVABLE_ROOT_HACK[OBSERVABLE_ROOT_HACK.length - 1]?.push(self)",
    "[], OBSERVABLE_ROOT_HACK[OBSERVABLE_ROOT_HACK.length - 1]?.add(self)"
  })
  void followsObservablesThatADependencyBrings(String setUp, String report) {
    show(
        """
        { ours: O(10),
          load() {
            window.OBSERVABLE_ROOT_HACK = SET_UP;
            let value = 1;
            const listeners = [];
            const self = (...next) => {
              if (next.length) [value] = next, [...listeners].forEach((listener) => listener(value));
              else REPORT;
              return value;
            };
            this.theirs = Object.assign(self, { observe: (listener) => listeners.push(listener) });
          } }
        """
            .replace("SET_UP", setUp)
            .replace("REPORT", report),
        "- @load()\np\n  b= @theirs\n  = @theirs() + @ours()");
    assertThat(htmlAfter("m.theirs(m.theirs() + 1)")).isEqualTo("<p><b>2</b>12</p>");
    assertThat(htmlAfter("m.ours(20); m.theirs(3)")).isEqualTo("<p><b>3</b>23</p>");
  }

  @Test
  void reportsItsReadsToADependencysComputedObservable() {
    show("{ ours: O(1) }", "p");
    assertThat(
            page.evaluate(
                "window.OBSERVABLE_ROOT_HACK = [new Set], m.ours(), OBSERVABLE_ROOT_HACK.pop().has(m.ours)"))
        .isEqualTo(true);
  }
}

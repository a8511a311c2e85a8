package dev.packager.pipeline;

import static org.assertj.core.api.Assertions.assertThat;

import com.microsoft.playwright.Page;
import dev.packager.testing.Project;
import dev.packager.testing.Repository;
import java.time.Duration;
import java.util.List;
import org.junit.jupiter.api.Test;

/** What the flat layout takes because the older builders did, and the standard one does not. */
class OlderPackagesTest extends BrowserCase {
  /** Like the first published ones, it tells nobody when it is read. */
  private static final String EARLY_OBSERVABLE =
      """
      module.exports = (value) ->
        listeners = []
        self = (next) ->
          if arguments.length
            value = next
            listener(value) for listener in listeners
          value
        self.observe = (listener) -> listeners.push listener
        self
      """;

  private Project flat(String... files) {
    return project.files("pixie.cson", "version: '1.0.0'").files(files);
  }

  @Test
  void hamlHasHandlersBlocksAndLiveLists() {
    flat(
        "observable.coffee",
        EARLY_OBSERVABLE,
        "view.haml.md",
        """
        A view.

            .view
              %button Add
                - on "click", (event) ->
                  - @items @items().concat(event.type)
              - with @user, ->
                %p
                  = @name
                  :
                  = HAMLjr.render "badge", this
              %ul
                - each @items, (item, index) ->
                  %li= "#{index}#{item}#{@length}"
        """,
        "badge.haml",
        "%b= @role",
        "main.coffee",
        """
        Observable = require "./observable"
        HAMLjr.templates.badge = require "./badge"
        model = items: Observable(["a"]), user: Observable()
        document.body.append require("./view")(model)
        text = (selector) -> document.querySelector(selector).textContent.replace /\\s/g, ""
        nobody = text "p"
        model.user name: "Ada", role: "admin"
        document.querySelector("button").click()
        self.result = [nobody, text("p"), text("ul")]
        """);
    assertResultEveryWay(List.of(":", "Ada:admin", "0a11click5"));
  }

  @Test
  void aChangeHandlerGetsTheFieldsValueOrTheOptionsItem() {
    flat(
        "form.haml",
        """
        %input
          - on "change", @volume
        %select#a
          - on "change", @chosen
          %option None
          - each @issues, ->
            %option= @title
        %select#b(value=@chosen)
          - each @issues, ->
            %option= @title
        - each @issues, ->
          %i= @title
        """,
        "main.coffee",
        """
        Observable = require "packager/observable"
        [one, two] = [{title: "one"}, {title: "two"}]
        model = volume: Observable(1), chosen: Observable(two), issues: Observable([one, two])
        document.body.append require("./form")(model)
        set = (selector, value) ->
          field = document.querySelector selector
          field.value = value
          field.dispatchEvent new Event("change")
        first = a.value
        set "input", "7"
        set "#a", "one"
        seen = [first, model.volume(), model.chosen() is one, b.value]
        set "#a", "None"
        model.issues.push title: "three"
        self.result = seen.concat model.chosen()?, document.querySelectorAll("i").length
        """);
    assertThat(result(open())).isEqualTo(List.of("two", "7", true, "one", false, 3));
  }

  @Test
  void aTemplatesOwnEachStaysItsOwn() {
    flat(
        "a.haml",
        ":coffeescript\n  each = (text) => @said = text\n- each 'o'\n- [(text) => @said += text].forEach (render) ->\n  - render 'wn'\n%p= @said",
        "main.coffee",
        "self.result = require('./a')({}).textContent");
    assertThat(result(open())).isEqualTo("own");
  }

  @Test
  void stylusTakesBareDataUrlsAndGradientsFromASide() {
    flat(
        "_image.styl",
        "p\n  background-image: url(data:image/gif;base64,R0lGODlhAQABAAAAACw+/w==)",
        "style.styl",
        "@import '_image'\nb\n  background-image: linear-gradient(left, #000, #fff)\ni\n  background-image: linear-gradient(90deg, #000, #fff)\nu\n  background: unquote(\"url(data:image/png;base64,AAAA)\")",
        "main.coffee",
        """
        document.body.innerHTML = "<style>#{require './style'}</style><p></p><b></b><i></i>"
        self.result = for tag in ["p", "b", "i"]
          getComputedStyle(document.querySelector tag).backgroundImage.split(/[,;]/)[0]
        """);
    assertThat(result(open()))
        .isEqualTo(
            List.of(
                "url(\"data:image/gif", "-webkit-linear-gradient(left", "linear-gradient(90deg"));
  }

  @Test
  void csonComputesItsValueAndReachesNothing() {
    flat(
        "main.js",
        "",
        "a.cson",
        "Array::map = null\n1",
        "songs.cson",
        "[\"a\", \"b\"].map (name) -> {name}");
    assertThat(Project.content(project.build().distribution(), "songs"))
        .isEqualTo("module.exports = [{\"name\":\"a\"},{\"name\":\"b\"}];");
    project.files("songs.cson", "require('fs').readFileSync 'pom.xml'");
    assertThat(project.failure())
        .contains("songs.cson", "require is not defined", "no require, file or network");
    project.files("songs.cson", "-> 1");
    assertThat(project.failure()).contains("songs.cson: this file does not evaluate to a value");
    project.timeLimit = Duration.ofSeconds(2);
    project.files("songs.cson", "loop then continue\n1");
    assertThat(project.failure()).contains("songs.cson", "did not finish in 2 s");
  }

  @Test
  void theStandardLayoutKeepsTheStrictRules() {
    project.sources(
        "main.js",
        "require('../a')",
        "a.haml",
        "%p\n  :",
        "b.cson",
        "[1].map (n) -> n",
        "c.styl",
        "p\n  background: url(data:image/gif;base64,R0lGODlhAQABAAAAACw+/w==)");
    assertThat(project.failure())
        .contains(
            "a.haml:2:3: there is no filter",
            "b.cson:1:1: this is code",
            "c.styl:",
            "cannot find \"../a\"");
  }

  @Test
  void theRootIsItsOwnParentAndTheRuntimeIsThere() {
    flat(
        "a.coffee",
        "module.exports = 'a'",
        "plain.js",
        "module.exports = require('../../a')",
        "lib/jadelet-runtime.min.js",
        "",
        "main.coffee",
        """
        Runtime = require "/lib/jadelet-runtime"
        name = Runtime.Observable "Ada"
        root = Runtime()
        root.buffer root.element "p", {}, {class: ["x", "y"], title: name}, (inner) -> inner.buffer name
        name "Grace"
        self.result = [require("../a"), require("./plain"), root.root.outerHTML]
        """);
    assertResultEveryWay(List.of("a", "a", "<p class=\"x y\" title=\"Grace\">Grace</p>"));
    assertThat(project.log.text()).doesNotContain("cannot find");
  }

  @Test
  void thePackageNamesItsRepository() {
    flat(
        "main.coffee",
        "self.result = [PACKAGE.repository.url, PACKAGE.repository.full_name + PACKAGE.progenitor.url]");
    assertThat(project.logOfBuild())
        .contains("main.coffee:1:16: PACKAGE.repository has no full_name");
    project.repository.put("full_name", "ada/old");
    assertThat(result(open()))
        .isEqualTo(List.of("https://api.github.com/repos/ada/old", "ada/old"));
    Repository.init(folder).git("remote", "add", "origin", "git@github.com:ada/new.git");
    assertThat(result(open()))
        .isEqualTo(List.of("https://api.github.com/repos/ada/new", "ada/new"));
  }

  @Test
  void optimizedFunctionsKeepTheirNamesAndStandAlone() {
    project.dependsOn(
        "shapes",
        Project.packageOf(
            "main",
            "var Object = exports.Node = function Circle() {}, twice = exports.__namespace; function twice() {}"),
        false);
    flat(
        "main.coffee",
        """
        class Square
        copied = ->
          helper = -> "runs"
          helper()
        self.result = [new Square().constructor.name, new (require("shapes").Node)().constructor.name]
        self.copied = "(#{copied})()"
        """);
    project.optimize = true;
    Page page = open();
    assertThat(result(page)).isEqualTo(List.of("Square", "Circle"));
    assertThat(page.evaluate((String) page.evaluate("copied"))).isEqualTo("runs");
  }

  @Test
  void aTestMayTakeDoneAndReturnAPromise() {
    flat(
        "main.js",
        "",
        "test/a.coffee",
        """
        describe "a", ->
          it "passes", (done) ->
            assert.equal typeof Observable, "undefined"
            Promise.resolve().then -> done()
          it "fails", (done) -> Promise.reject(Error "told").catch done
        """);
    assertThat(project.test("")).contains("Tests run: 2", "told").doesNotContain("overspecified");
  }

  @Test
  void aLegacyBrowserServesADependencyOfANewProject() {
    project.dependsOn(
        "old",
        Project.packageOf(
            "main",
            "global.Observable ??= () => 'own'; applicationCache.addEventListener('updateready', () => {});"
                + " module.exports = [Observable(), applicationCache.status == applicationCache.UPDATEREADY, document.body.lastChild.nodeName]"),
        false);
    project.sources("main.js", "self.result = [typeof Observable, typeof applicationCache]");
    assertThat(result(open())).isEqualTo(List.of("function", "undefined"));
    project.sources("main.ts", "import old from 'old'; Object.assign(self, { result: old })");
    folder.resolve("src/main/web/main.js").toFile().delete();
    project.legacyBrowser = true;
    assertResultEveryWay(List.of("own", false, "SCRIPT"));
  }
}

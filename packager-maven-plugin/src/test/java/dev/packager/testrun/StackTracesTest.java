package dev.packager.testrun;

import static org.assertj.core.api.Assertions.assertThat;

import dev.packager.model.BrowserPackage;
import dev.packager.model.Json;
import org.junit.jupiter.api.Test;

class StackTracesTest {
  @Test
  void aDependencysFramesNameItAndTheFrameworksAreLeftOut() {
    Object inner =
        Json.object("distribution", Json.object("lib/x", Json.object("content", "compiled")));
    Object outer = Json.object("dependencies", Json.object("b:c", inner));
    BrowserPackage pkg =
        new BrowserPackage(Json.object("dependencies", Json.object("@s/a", outer)));
    String stack =
        """
        Error: see ROOT/main:1:1
            at async Thing.draw (ROOT:@s/a:b:c/lib/x:7:3)
            at ROOT/unknown:1:1
            at run (http://127.0.0.1/test.html:9:9)
        """;

    assertThat(new StackTraces(pkg, path -> path).frames(stack))
        .map(Object::toString)
        .containsExactly("Thing.draw (@s/a:b:c:lib/x:7:3)");
  }
}

package dev.packager.serve;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.Set;
import net.jqwik.api.Arbitraries;
import net.jqwik.api.Arbitrary;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.Provide;

class RouteTest {
  private static final Set<String> FILES =
      Set.of("index.html", "a/index.html", "a/b.html", "a/b/c");

  @Property(seed = "1")
  void aPathLeadsToAFileOfTheSiteOrToOneRedirectOnThisHostOrNowhere(@ForAll("paths") String path) {
    Route route = Route.of(path, FILES);

    switch (route.kind()) {
      case FILE -> assertThat(FILES).contains(route.target());
      case REDIRECT -> assertThat(route.target()).isEqualTo("/a/");
      case MISSING -> assertThat(route.target()).isEmpty();
    }
  }

  @Provide
  Arbitrary<String> paths() {
    return Arbitraries.of("a", "A", "b", "c", "..", ".", "", "\\")
        .list()
        .ofMaxSize(4)
        .map(parts -> "/" + String.join("/", parts));
  }
}

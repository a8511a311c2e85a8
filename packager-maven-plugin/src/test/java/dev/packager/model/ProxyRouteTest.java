package dev.packager.model;

import static org.assertj.core.api.Assertions.assertThat;

import java.net.URI;
import java.util.List;
import java.util.Map;
import java.util.regex.Pattern;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.constraints.CharRange;

class ProxyRouteTest {
  @Property(seed = "15", tries = 300)
  void whatIsLeftOfAPathStaysAsItWasSentAndStartsAtTheTargetsRoot(
      @ForAll @CharRange(from = '!', to = '~') String rest, @ForAll boolean hasFolder) {
    String folder = hasFolder ? "/base" : "";
    ProxyRoute route =
        new ProxyRoute(
            "/api",
            URI.create("http://localhost" + folder + "/"),
            false,
            true,
            Map.of(),
            List.of(new ProxyRoute.Replacement(Pattern.compile("^/api(.*)"), "$1", false)),
            false);
    assertThat(route.forwarded("/api/" + rest)).isEqualTo(folder + "/" + rest);
    assertThat(route.forwarded("/api" + rest)).startsWith(hasFolder ? folder : "/").endsWith(rest);
  }
}

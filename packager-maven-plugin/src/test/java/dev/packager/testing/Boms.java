package dev.packager.testing;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import com.github.packageurl.MalformedPackageURLException;
import com.github.packageurl.PackageURL;
import java.io.IOException;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import org.cyclonedx.Version;
import org.cyclonedx.exception.ParseException;
import org.cyclonedx.model.Bom;
import org.cyclonedx.model.Component;

/** Reads a bill of materials with CycloneDX's own library. */
public final class Boms {
  private Boms() {}

  /** It must be valid by the schema, and its graph must name only its own components. */
  public static Bom valid(String json) {
    try {
      byte[] bytes = json.getBytes(UTF_8);
      assertThat(new org.cyclonedx.parsers.JsonParser().validate(bytes, Version.VERSION_16))
          .isEmpty();
      Bom bom = new org.cyclonedx.parsers.JsonParser().parse(bytes);
      List<String> references =
          new ArrayList<>(List.of(bom.getMetadata().getComponent().getBomRef()));
      for (Component component : bom.getComponents()) {
        references.add(component.getBomRef());
        assertThat(new PackageURL(component.getPurl()).canonicalize())
            .isEqualTo(component.getPurl());
      }
      assertThat(graph(bom).keySet()).containsExactlyInAnyOrderElementsOf(references);
      graph(bom).values().forEach(needs -> assertThat(needs).isSubsetOf(references));
      return bom;
    } catch (IOException | ParseException | MalformedPackageURLException e) {
      throw new AssertionError(e);
    }
  }

  public static Map<String, List<String>> graph(Bom bom) {
    Map<String, List<String>> graph = new TreeMap<>();
    bom.getDependencies()
        .forEach(
            each ->
                graph.put(
                    each.getRef(),
                    each.getDependencies() == null
                        ? List.of()
                        : each.getDependencies().stream().map(need -> need.getRef()).toList()));
    return graph;
  }

  /** The package URLs of what is in the page, or of what is not. */
  public static List<String> urls(Bom bom, boolean isRequired) {
    return bom.getComponents().stream()
        .filter(
            each ->
                each.getScope()
                    == (isRequired ? Component.Scope.REQUIRED : Component.Scope.EXCLUDED))
        .map(Component::getPurl)
        .toList();
  }

  public static Component component(Bom bom, String url) {
    return bom.getComponents().stream()
        .filter(each -> each.getPurl().equals(url))
        .findFirst()
        .orElseThrow();
  }
}

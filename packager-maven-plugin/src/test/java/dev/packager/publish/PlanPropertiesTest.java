package dev.packager.publish;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import dev.packager.model.PackagerException;
import dev.packager.model.Ref;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.SortedMap;
import java.util.TreeMap;
import net.jqwik.api.Arbitraries;
import net.jqwik.api.Arbitrary;
import net.jqwik.api.Combinators;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.Provide;
import net.jqwik.api.constraints.Chars;
import net.jqwik.api.constraints.StringLength;

class PlanPropertiesTest {
  record Step(String path, String ref, Set<String> files) {}

  @Provide
  Arbitrary<List<Step>> steps() {
    return Combinators.combine(
            Arbitraries.of("", "a"),
            Arbitraries.of("main", "a", "a/b", "b"),
            Arbitraries.of("index.html", "a.json", "a/index.html", "b", "b.json", "hand/x", "c")
                .set()
                .ofMaxSize(3))
        .as(Step::new)
        .list()
        .ofMaxSize(12);
  }

  @Property(tries = 300, seed = "7")
  void theBranchHoldsExactlyTheLastAcceptedSiteOfEachRefAndTheHandAddedFiles(
      @ForAll("steps") List<Step> steps) {
    SortedMap<String, String> branch = new TreeMap<>(Map.of("hand", "mine", "a/notes", "mine"));
    Map<String, Map<String, String>> expected = new HashMap<>(Map.of("", Map.copyOf(branch)));
    String record = null;
    int version = 0;
    for (Step step : steps) {
      Ref ref = PublishFixture.branch(step.ref());
      List<String> files =
          new ArrayList<>(step.files().stream().map(file -> ref.pagePrefix() + file).toList());
      if (!files.isEmpty()) {
        files.add(ref.packagePath());
      }
      Deployment deployment =
          new Deployment(
              null,
              "g:a",
              ref,
              null,
              files,
              new Deployment.Options(step.path(), "", "", "", false, false));
      SortedMap<String, String> blobs = new TreeMap<>();
      for (String file : files) {
        blobs.put(deployment.onBranch(file), "blob" + version++);
      }
      try {
        Plan plan =
            new Plan(
                new Snapshot("c", branch, record, ""), List.of(new Upload(deployment, blobs, "")));
        branch.keySet().removeAll(plan.removed());
        branch.putAll(plan.written());
        byte[] changed = plan.shared().get(BranchPaths.RECORD);
        record = changed == null ? record : new String(changed, UTF_8);
        expected.put(step.path() + ":" + step.ref(), blobs);
      } catch (PackagerException refusal) {
        assertThat(refusal).hasMessageNotContaining("damaged");
      }
      assertThat(branch.entrySet())
          .containsExactlyInAnyOrderElementsOf(
              expected.values().stream().flatMap(site -> site.entrySet().stream()).toList());
      branch
          .keySet()
          .forEach(path -> assertThat(BranchPaths.parents(path)).noneMatch(branch::containsKey));
    }
  }

  @Property(tries = 500, seed = "7")
  void aPathIsRefusedOrStaysInsideTheBranch(
      @ForAll @Chars({'a', '.', '/', '\\'}) @StringLength(max = 7) String parameter) {
    try {
      Path file = Path.of("/root", BranchPaths.folder(parameter) + "index.html");
      assertThat(file.normalize()).isEqualTo(file);
    } catch (PackagerException refusal) {
      assertThat(refusal).hasMessageContaining("<path>");
    }
  }
}

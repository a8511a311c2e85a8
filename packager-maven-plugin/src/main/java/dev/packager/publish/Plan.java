package dev.packager.publish;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.packager.model.Diagnostic;
import dev.packager.model.Html;
import dev.packager.model.PackagerException;
import dev.packager.model.Ref;
import dev.packager.model.Units;
import dev.packager.publish.Ownership.Entry;
import dev.packager.store.FileNames;
import dev.packager.tool.WebResources;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Collection;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.SortedMap;
import java.util.SortedSet;
import java.util.TreeMap;
import java.util.TreeSet;
import org.jspecify.annotations.Nullable;

/** The one commit that takes a branch from a snapshot to what the deployments want. Uses no git. */
final class Plan {
  private final Snapshot before;
  private final Ownership ownership;
  private final SortedMap<String, String> written = new TreeMap<>();
  private final SortedSet<String> removed = new TreeSet<>();
  private final SortedMap<String, byte[]> shared = new TreeMap<>();
  private final List<Diagnostic> warnings = new ArrayList<>();
  private String domain;
  private boolean recordChanged;

  /** Throws if any of the deployments must be refused. */
  Plan(Snapshot before, List<Upload> uploads) {
    this.before = before;
    String record = before.record();
    ownership = record == null ? new Ownership() : Ownership.parse(record);
    domain = before.domain();
    // All let go first, so that the order of the modules does not matter.
    List<@Nullable Entry> earlier = new ArrayList<>();
    for (Upload upload : uploads) {
      earlier.add(release(upload.deployment()));
    }
    for (int i = 0; i < uploads.size(); i++) {
      if (uploads.get(i).deployment().isRemoval()) {
        checkRemoval(uploads.get(i).deployment(), earlier.get(i));
      } else {
        claim(uploads.get(i), earlier.get(i));
      }
    }
    chooseDomain(uploads);
    uploads.forEach(upload -> serveDeepLinks(upload.deployment()));
    if (recordChanged) {
      shared.put(BranchPaths.RECORD, ownership.bytes());
    }
    checkFolders();
  }

  private @Nullable Entry release(Deployment deployment) {
    Entry entry = ownership.remove(deployment.options().path(), deployment.ref().name());
    if (entry == null) {
      return null;
    }
    if (!entry.artifact().equals(deployment.artifact())
        && !(deployment.isRemoval() && deployment.options().overwrite())) {
      throw new PackagerException(
          entry.name()
              + ".json was published by "
              + entry.artifact()
              + ", not by "
              + deployment.artifact(),
          "Give each module a folder of its own with <path>. If the project was renamed, first run\n"
              + undeploy(entry)
              + " -Dpackager.overwrite");
    }
    for (String file : entry.files()) {
      if (before.files().containsKey(file)) {
        removed.add(file);
      }
    }
    return entry;
  }

  private void checkRemoval(Deployment deployment, @Nullable Entry earlier) {
    recordChanged |= earlier != null;
    if (earlier == null && before.files().containsKey(deployment.name() + ".json")) {
      throw new PackagerException(
          "there is no record of which files belong to " + deployment.name(),
          "Another tool published it. Remove its files from the branch with git.");
    } else if (earlier == null) {
      warnings.add(
          Diagnostic.warning(
              deployment.name() + " is not published", "Check packager.ref and packager.path."));
    } else if (earlier.isTag() && !deployment.options().overwrite()) {
      throw new PackagerException(
          deployment.name() + " is a published tag, and other projects may depend on it",
          "To remove it all the same, add -Dpackager.overwrite.");
    }
  }

  private void claim(Upload upload, @Nullable Entry earlier) {
    Deployment deployment = upload.deployment();
    Ref ref = deployment.ref();
    boolean isTag = ref.kind() == Ref.Kind.TAG || (earlier != null && earlier.isTag());
    Entry entry =
        new Entry(
            deployment.options().path(),
            ref.name(),
            deployment.artifact(),
            isTag,
            ref.isDefault(),
            List.copyOf(upload.files().keySet()));
    Set<String> own = new HashSet<>(earlier == null ? List.of() : earlier.files());
    SortedSet<String> different = new TreeSet<>(own);
    List<String> unrecorded = new ArrayList<>();
    for (Map.Entry<String, String> file : upload.files().entrySet()) {
      String path = file.getKey();
      Entry owner = ownership.ownerOf(path);
      if (owner != null) {
        throw collision(path, owner, entry);
      }
      boolean released = removed.remove(path);
      if (file.getValue().equals(before.files().get(path))) {
        different.remove(path);
      } else {
        different.add(path);
        written.put(path, file.getValue());
        if (!released && before.files().containsKey(path)) {
          unrecorded.add(path);
        }
      }
    }
    if (!deployment.options().overwrite()) {
      if (earlier != null && earlier.isDefault() && !entry.isDefault()) {
        throw noLongerDefault(ref);
      }
      if (earlier == null ? isTag : earlier.isTag()) {
        checkTag(upload, entry, earlier == null ? unrecorded : different);
      }
      for (String path : unrecorded) {
        checkNotOfAnOlderRef(path, entry);
      }
    }
    if (!unrecorded.isEmpty()) {
      warnings.add(
          Diagnostic.warning(
              entry.name() + " replaces what Packager did not write: " + some(unrecorded),
              "The branch's history keeps the earlier content."));
    }
    ownership.add(entry);
    // The first comparison of two records takes the JVM 20 ms, which a new ref is spared.
    recordChanged |= earlier == null || !entry.equals(earlier);
    if (!before.files().containsKey(BranchPaths.NO_JEKYLL)) {
      shared.put(BranchPaths.NO_JEKYLL, new byte[0]);
    }
  }

  /** A working copy may only guess the default ref, and a wrong guess would take the site down. */
  private static PackagerException noLongerDefault(Ref ref) {
    return new PackagerException(
        ref.name()
            + " has the site's main page, which this deploy would remove: it takes "
            + ref.defaultRef()
            + " for the default ref",
        "Set <defaultRef> to "
            + ref.name()
            + ", or run git remote set-head origin --auto.\nTo move the page to "
            + ref.pagePrefix()
            + " all the same, add -Dpackager.overwrite.");
  }

  private void checkTag(Upload upload, Entry tag, Collection<String> different) {
    Deployment deployment = upload.deployment();
    List<String> converted = new ArrayList<>();
    for (String file : different.isEmpty() ? List.<String>of() : deployment.files()) {
      String path = deployment.onBranch(file);
      String published = different.contains(path) ? before.files().get(path) : null;
      Path ours = FileNames.resolve(deployment.site(), file);
      if (published != null && Files.isRegularFile(ours) && LineEnds.aloneDiffer(ours, published)) {
        converted.add(path);
      }
    }
    if (!converted.isEmpty()) {
      throw new PackagerException(
          "the tag "
              + tag.name()
              + " is already published, and this checkout has other line ends in "
              + some(converted),
          "Git's core.autocrlf converts them. Deploy from a clone with the same setting as the first one.\n"
              + "For later tags, commit a .gitattributes with \"* text=auto eol=lf\".");
    }
    if (!different.isEmpty()) {
      throw new PackagerException(
          "the tag "
              + tag.name()
              + " is already published, and this build differs in "
              + some(different),
          "Other projects may have locked its checksum, so release a new version.\n"
              + "To replace it all the same, add -Dpackager.overwrite.");
    }
  }

  /** An older tool left no record, but a package beside a page of the same name is surely a ref. */
  private void checkNotOfAnOlderRef(String path, Entry entry) {
    if (path.equals(entry.name() + ".json")) {
      return;
    }
    List<String> names = BranchPaths.parents(path);
    names.add(path.replaceFirst("\\.json$", ""));
    for (String name : names) {
      if (name.startsWith(entry.pageFolder())
          && !name.equals(entry.name())
          && before.files().containsKey(name + ".json")
          && before.files().containsKey(name + "/index.html")) {
        throw new PackagerException(
            entry.name() + " would write " + path + ", which belongs to the published ref " + name,
            "Rename the file. To replace it all the same, add -Dpackager.overwrite.");
      }
    }
  }

  private static PackagerException collision(String path, Entry owner, Entry entry) {
    String remedy;
    if (!owner.artifact().equals(entry.artifact())) {
      remedy = "Give each module a folder of its own with <path>.";
    } else if (owner.isDefault() && entry.isDefault() && owner.path().equals(entry.path())) {
      remedy =
          "Only one ref can be the default. If that is "
              + owner.ref()
              + ", set <defaultRef> to it. If it no longer is, run\n"
              + undeploy(owner);
    } else {
      remedy = "Rename the ref or the file, or remove the other with\n" + undeploy(owner);
    }
    return new PackagerException(
        entry.name()
            + " of "
            + entry.artifact()
            + " would write "
            + path
            + ", which belongs to "
            + owner.name()
            + " of "
            + owner.artifact(),
        remedy);
  }

  private static String undeploy(Entry entry) {
    return "mvn packager:undeploy -Dpackager.ref="
        + entry.ref()
        + (entry.path().isEmpty() ? "" : " -Dpackager.path=" + entry.path());
  }

  private void chooseDomain(List<Upload> uploads) {
    SortedSet<String> wanted = new TreeSet<>();
    for (Upload upload : uploads) {
      wanted.add(upload.domain());
    }
    wanted.remove("");
    if (wanted.size() > 1) {
      throw new PackagerException(
          "a branch has one domain, but the modules ask for " + some(wanted),
          "Set the same <cname> in all of them.");
    }
    if (!wanted.isEmpty() && !wanted.first().equalsIgnoreCase(domain)) {
      domain = wanted.first();
      shared.put(BranchPaths.CNAME, (domain + "\n").getBytes(UTF_8));
    }
  }

  /**
   * Gives the branch the 404.html that leads to each ref's page, unless it or the project has one.
   */
  private void serveDeepLinks(Deployment deployment) {
    String root = deployment.options().root();
    if (root.isEmpty()) {
      return;
    }
    if (!domain.isEmpty() && !root.equals("/")) {
      throw new PackagerException(
          "the branch has the domain " + domain + ", but the page was built for " + root,
          "Set <cname> to " + domain + ", or give the site's path in <basePath>.");
    }
    String name = BranchPaths.NOT_FOUND;
    boolean isFree =
        ownership.ownerOf(name) == null
            && (!before.files().containsKey(name) || removed.contains(name));
    if (isFree && !deployment.files().contains(deployment.ref().pagePrefix() + name)) {
      removed.remove(name);
      shared.put(
          name,
          ("<!DOCTYPE html>\n<meta charset=\"utf-8\">\n<title>Not found</title>\n<body hidden>\n<h1>Not found</h1>\n<script data-root=\""
                  + Html.escape(root)
                  + "\">"
                  + Html.script(WebResources.text("page/not-found.js").strip())
                  + "</script>\n")
              .getBytes(UTF_8));
    }
  }

  /** Git would silently drop a file to make room for a folder of its name, and the reverse. */
  private void checkFolders() {
    for (String path : writtenPaths()) {
      List<String> obstacles = BranchPaths.parents(path);
      // '0' follows '/', so this is all that lies below the path.
      obstacles.addAll(before.files().subMap(path + "/", path + "0").keySet());
      for (String other : obstacles) {
        if (written.containsKey(other)
            || (before.files().containsKey(other) && !removed.contains(other))) {
          throw new PackagerException(
              "cannot write "
                  + path
                  + ", because "
                  + other
                  + " is on the branch: a file and a folder cannot share a name",
              "Rename the ref or the file, or remove " + other + " from the branch.");
        }
      }
    }
  }

  private static String some(Collection<String> paths) {
    return Units.some(paths, 3);
  }

  private SortedSet<String> writtenPaths() {
    SortedSet<String> paths = new TreeSet<>(written.keySet());
    paths.addAll(shared.keySet());
    return paths;
  }

  Snapshot before() {
    return before;
  }

  /** The refs' files that are new or different, each to the id of its blob. */
  SortedMap<String, String> written() {
    return written;
  }

  /** The branch's own files that are new or different, each to its bytes. */
  SortedMap<String, byte[]> shared() {
    return shared;
  }

  SortedSet<String> removed() {
    return removed;
  }

  /** The paths that are new, or else those that change. */
  List<String> paths(boolean added) {
    List<String> paths = new ArrayList<>();
    for (String path : writtenPaths()) {
      if (before.files().containsKey(path) != added) {
        paths.add(path);
      }
    }
    return paths;
  }

  boolean isEmpty() {
    return written.isEmpty() && shared.isEmpty() && removed.isEmpty();
  }

  /** The custom domain after the commit, or empty. */
  String domain() {
    return domain;
  }

  List<Diagnostic> warnings() {
    return warnings;
  }
}

package dev.packager.site;

import dev.packager.model.Json;
import dev.packager.model.PackagerException;
import dev.packager.model.Ref;
import java.util.Collection;
import java.util.Locale;
import java.util.Set;

/** Refuses a ref whose files would leave the site or land on the default page's. */
public final class RefCheck {
  private static final Set<String> RESERVED =
      Set.of("docs", "index.html", "sw.js", "manifest.appcache", "cname");

  private RefCheck() {}

  /** Takes the public files, which lie at the root of the site when the default ref is deployed. */
  public static void check(Ref ref, Collection<String> publicFiles) {
    String name = ref.name();
    for (String part : name.split("/", -1)) {
      if (part.isEmpty()
          || part.startsWith(".")
          || part.endsWith(".")
          || part.chars().anyMatch(c -> c < ' ' || "\\:*?\"<>|".indexOf(c) >= 0)) {
        throw refuse(name, "it is not a path inside the site");
      }
    }
    if (ref.isDefault()) {
      return;
    }
    // Letter case is ignored, because the site is also written to disks that ignore it.
    String lower = name.toLowerCase(Locale.ROOT);
    String first = lower.split("/")[0];
    if (RESERVED.contains(first) || first.equalsIgnoreCase(ref.defaultRef() + ".json")) {
      throw refuse(name, "its folder would collide with the default page's " + name.split("/")[0]);
    }
    for (String file : publicFiles) {
      String path = file.toLowerCase(Locale.ROOT);
      if (path.equals(lower + ".json")
          || (path + "/").startsWith(lower + "/")
          || lower.startsWith(path + "/")) {
        throw refuse(name, "its files would collide with the default page's public file " + file);
      }
    }
  }

  private static PackagerException refuse(String name, String cause) {
    return new PackagerException(
        "cannot build a site for the ref " + Json.quote(name) + ": " + cause,
        "Rename the branch or tag, or choose another name with -Dpackager.ref=<name>.");
  }
}

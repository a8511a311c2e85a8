package dev.packager.maven;

import dev.packager.model.Diagnostic;
import dev.packager.model.Manifest;
import dev.packager.model.PackagerException;
import dev.packager.model.RemoteScript;
import java.util.ArrayList;
import java.util.List;
import org.codehaus.plexus.configuration.PlexusConfiguration;
import org.jspecify.annotations.Nullable;

/** Reads {@code <remoteDependencies>}. */
final class RemoteScripts {
  private RemoteScripts() {}

  /** The POM's scripts if it has the element, else the manifest's. */
  static List<RemoteScript> of(@Nullable PlexusConfiguration element, Manifest manifest) {
    if (element == null || element.getChildCount() == 0) {
      return checked(manifest.remoteScripts(), manifest.file());
    }
    List<RemoteScript> scripts = new ArrayList<>();
    for (PlexusConfiguration child : element.getChildren()) {
      List<String> urls = new ArrayList<>();
      for (PlexusConfiguration url :
          child.getChildCount() == 0
              ? new PlexusConfiguration[] {child}
              : child.getChildren("url")) {
        urls.add(url.getValue("").strip());
      }
      PlexusConfiguration integrity = child.getChild("integrity", false);
      scripts.add(
          new RemoteScript(
              urls,
              (integrity == null ? child.getAttribute("integrity", "") : integrity.getValue(""))
                  .strip()));
    }
    return checked(scripts, "pom.xml");
  }

  private static List<RemoteScript> checked(List<RemoteScript> scripts, String file) {
    for (RemoteScript script : scripts) {
      if (script.urls().isEmpty()
          || !script.urls().stream().allMatch(url -> url.matches("\\P{Cntrl}+"))) {
        throw new PackagerException(
            Diagnostic.error(
                    "a remote dependency needs a URL, on one line",
                    "For example: <url>https://example.org/jquery.js</url>")
                .in(file));
      }
      // A browser ignores a hash that it cannot read, and runs the script unchecked.
      if (!script.integrity().matches("(sha(256|384|512)-[\\w+/=-]{43,88}\\s*)*")) {
        throw new PackagerException(
            Diagnostic.error(
                    "the integrity of "
                        + script.url()
                        + " is not a checksum: "
                        + script.integrity(),
                    "Write sha256-, sha384- or sha512-, then the checksum in base64.")
                .in(file));
      }
    }
    return scripts;
  }
}

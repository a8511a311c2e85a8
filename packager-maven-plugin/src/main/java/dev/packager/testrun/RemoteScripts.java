package dev.packager.testrun;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.packager.model.BrowserPackage;
import dev.packager.model.Content;
import dev.packager.model.Log;
import dev.packager.model.PackagePaths;
import dev.packager.model.PackagerException;
import dev.packager.model.RemoteScript;
import java.net.URI;
import java.net.URISyntaxException;
import java.security.MessageDigest;
import java.security.NoSuchAlgorithmException;
import java.util.Base64;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import java.util.function.Function;
import java.util.stream.Collectors;

/** Gets a package's {@code remoteDependencies} from the network or from its public files. */
final class RemoteScripts {
  private static final List<String> STRONGEST_FIRST = List.of("512", "384", "256");

  private final Function<URI, byte[]> download;
  private final Map<String, Content> publicFiles;
  private final Log log;
  private final Map<String, Optional<byte[]>> downloaded = new ConcurrentHashMap<>();

  /** Downloads now, so that a slow host does not use up the time that a test is allowed. */
  RemoteScripts(TestSubject subject, Log log) {
    this(subject.download(), subject.publicFiles(), log);
    of(subject.pkg()).forEach(this::text);
  }

  RemoteScripts(Function<URI, byte[]> download, Map<String, Content> publicFiles, Log log) {
    this.download = download;
    this.publicFiles = publicFiles;
    this.log = log;
  }

  Map<String, Content> publicFiles() {
    return publicFiles;
  }

  Log log() {
    return log;
  }

  /**
   * The scripts, with a scheme before each {@code //}: a page opened from disk has none to lend.
   */
  static List<RemoteScript> of(BrowserPackage pkg) {
    return pkg.remoteScripts().stream().map(RemoteScripts::withSchemes).toList();
  }

  static RemoteScript withSchemes(RemoteScript script) {
    return new RemoteScript(
        script.urls().stream().map(RemoteScripts::withScheme).toList(), script.integrity());
  }

  private static String withScheme(String url) {
    if (!url.startsWith("//")) {
      return url;
    }
    return (url.matches("//(localhost|127\\.0\\.0\\.1)[:/].*") ? "http:" : "https:") + url;
  }

  static Set<String> absoluteUrls(BrowserPackage pkg) {
    return of(pkg).stream()
        .flatMap(script -> script.urls().stream())
        .filter(RemoteScripts::isAbsolute)
        .collect(Collectors.toSet());
  }

  private static boolean isAbsolute(String url) {
    return url.matches("(?i)https?://.*");
  }

  /** The script's bytes, or empty after a warning that says why not. */
  Optional<byte[]> fetch(String url) {
    if (!isAbsolute(url)) {
      String path = PackagePaths.resolve("", url.split("[?#]", 2)[0]);
      return Optional.ofNullable(path).map(publicFiles::get).map(Content::bytes);
    }
    return downloaded.computeIfAbsent(url, this::download);
  }

  private Optional<byte[]> download(String url) {
    try {
      return Optional.of(download.apply(new URI(url).parseServerAuthority()));
    } catch (URISyntaxException | PackagerException e) {
      log.warn("cannot download " + url + ": " + e.getMessage());
      return Optional.empty();
    }
  }

  /** The text from the first address that answers with the right bytes. */
  Optional<String> text(RemoteScript script) {
    for (String url : script.urls()) {
      Optional<byte[]> bytes = fetch(url).filter(found -> hasIntegrity(found, script.integrity()));
      if (bytes.isPresent()) {
        return Optional.of(new String(bytes.get(), UTF_8));
      }
    }
    return Optional.empty();
  }

  /** As in a browser, only the strongest of the listed algorithms counts. */
  private static boolean hasIntegrity(byte[] bytes, String integrity) {
    for (String bits : STRONGEST_FIRST) {
      String prefix = "sha" + bits + "-";
      if (integrity.contains(prefix)) {
        try {
          byte[] hash = MessageDigest.getInstance("SHA-" + bits).digest(bytes);
          return integrity.contains(
              prefix + Base64.getEncoder().withoutPadding().encodeToString(hash));
        } catch (NoSuchAlgorithmException e) {
          throw new IllegalStateException("every JDK has SHA-2", e);
        }
      }
    }
    return true;
  }
}

package dev.packager.npm.registry;

import static java.util.Objects.requireNonNull;

import com.fasterxml.jackson.databind.JsonNode;
import dev.packager.model.Content;
import dev.packager.model.PackagePaths;
import dev.packager.model.PackagerException;
import dev.packager.model.SafeText;
import dev.packager.npm.NpmProject;
import dev.packager.tool.WebResources;
import dev.packager.tool.http.Http;
import dev.packager.tool.http.HttpFailure;
import java.io.IOException;
import java.net.URI;
import java.net.URISyntaxException;
import java.nio.file.Path;
import java.util.LinkedHashSet;
import java.util.Map;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import java.util.function.Function;
import java.util.function.LongConsumer;
import org.jspecify.annotations.Nullable;

/** The npm registries of a project: their metadata and their tarballs. */
public final class Registry {
  private final NpmConfig config;
  private final @Nullable String forced;
  private final RegistryNetwork network;
  private final Http http;
  private final ReleaseAge age;
  private final Map<String, JsonNode> published = new ConcurrentHashMap<>();
  private final Map<String, JsonNode> oldEnough = new ConcurrentHashMap<>();

  /**
   * The hosts that stayed busy through all retries. Waiting as long for each library would take
   * hours.
   */
  private final Set<String> busy = ConcurrentHashMap.newKeySet();

  /** The registry has no such library, or no such file. */
  public static final class NotFound extends RuntimeException {
    private static final long serialVersionUID = 1L;

    private final String note;

    public NotFound(String message) {
      this(message, "");
    }

    /** Takes a line to go before the remedy, or nothing. */
    private NotFound(String message, String note) {
      super(message);
      this.note = note;
    }

    public PackagerException explained() {
      return new PackagerException(
          String.valueOf(getMessage()),
          note
              + "Check the name, and the registry in .npmrc or <npmRegistry>. A private registry may give this answer when credentials are missing.");
    }
  }

  public Registry(NpmProject project, NpmAccess access) {
    config = new NpmConfig(project, access);
    String named = access.registry();
    forced = named == null || named.isBlank() ? null : named.strip();
    Http settings = access.http().get();
    network = new RegistryNetwork(settings, access.environment(), config, forced);
    age = new ReleaseAge(config);
    http = new Http(network, settings.limits(), settings.offline(), settings.log());
  }

  /** The default of npm itself, which the plugin's build takes from the package registry-url. */
  static String publicUrl() {
    return WebResources.text("npm/registry.txt").strip();
  }

  public NpmConfig config() {
    return config;
  }

  public ReleaseAge releaseAge() {
    return age;
  }

  public Http http() {
    return http;
  }

  /** The registry that the user has chosen for a library, or empty. */
  public String chosen(String name) {
    String scoped =
        forced == null && name.startsWith("@") ? config.get(name.split("/")[0] + ":registry") : "";
    return forced != null ? forced : scoped.isEmpty() ? config.get("registry") : scoped;
  }

  /** The URL of a library's registry, ending in a slash. */
  public URI of(String name) {
    String chosen = chosen(name);
    return admit(chosen.isEmpty() ? publicUrl() : chosen);
  }

  private URI admit(String registry) {
    return network.admit(
        url(registry.replaceFirst("/*$", "/"), "Correct the registry in .npmrc or <npmRegistry>."));
  }

  private static URI url(String text, String remedy) {
    try {
      URI url = new URI(text);
      if (url.getHost() != null
          && String.valueOf(url.getScheme()).matches("https?")
          && !url.getRawAuthority().endsWith(":")
          && url.getPort() <= 65535) {
        return url;
      }
    } catch (URISyntaxException e) {
      // The message below says it, without any password in the text.
    }
    throw new PackagerException(
        SafeText.quote(SafeText.redact(text)) + " is not an http or https URL",
        remedy
            + (text.contains("@")
                ? " In a password, percent-encode each symbol, such as / as %2F."
                : ""));
  }

  /**
   * The versions of a library that may be chosen, and its tags. It leaves out what is too new for
   * {@code min-release-age}.
   */
  public JsonNode metadata(String name) {
    JsonNode all = allMetadata(name);
    return age.appliesTo(name) ? oldEnough.computeIfAbsent(name, same -> age.filter(all)) : all;
  }

  /** The same with every version, for one that has been chosen already. */
  public JsonNode allMetadata(String name) {
    JsonNode known = published.get(name);
    if (known == null) {
      URI url = URI.create(of(name) + name.replace("/", "%2f"));
      known = attempt(url, of(name), name, client -> readMetadata(client, url));
      published.put(name, known);
    }
    return known;
  }

  /** The error for a request that {@link #allMetadata} meets, and {@link #metadata} does not. */
  public PackagerException tooNew(String request, String name) {
    return age.refusal(request, name);
  }

  private static JsonNode readMetadata(Http http, URI url) {
    Content body = out -> http.get(url, out, bytes -> {});
    try {
      JsonNode json = JsonYamlParser.mapper().readTree(body.bytes());
      if (json.isObject()) {
        return json;
      }
    } catch (IOException e) {
      // A login page is the usual cause.
    }
    throw new PackagerException(
        url + " does not answer as an npm registry",
        "Check the registry's URL, and whether a proxy needs credentials.");
  }

  /** The hash that the registry gives for a version. */
  public String integrity(String name, String version) {
    return Integrity.published(allMetadata(name).path("versions").path(version));
  }

  /** Whether the URL has the form that a registry gives to the library's tarballs. */
  public static boolean isTarballOf(String name, String url) {
    return url.replaceAll("(?i)%2f", "/").contains("/" + name + "/-/");
  }

  /**
   * Downloads a tarball into a file. A lock often names the registry of whoever wrote it, so the
   * one that this user has chosen is asked first; the hash makes that safe.
   *
   * @param locked the URL in the lock, or empty
   */
  void download(String name, String version, String locked, Path file, LongConsumer progress) {
    // Another registry's library of this name and version may be a different one.
    String named = forced == null ? config.namedRegistryOf(locked) : null;
    URI home = named == null ? of(name) : admit(named);
    String registry = home.toString();
    Set<String> places = new LinkedHashSet<>();
    if (named != null
        || locked.startsWith(registry)
        || (forced == null
            && !locked.isEmpty()
            && (chosen(name).isEmpty() || !isTarballOf(name, locked)))) {
      places.add(locked);
    } else {
      places.add(
          registry
              + name
              + "/-/"
              + PackagePaths.toUrl(PackagePaths.name(name) + "-" + version)
              + ".tgz");
      places.add(forced == null ? locked : "");
    }
    NotFound missing = null;
    for (String place : places) {
      try {
        String url = place.isEmpty() ? published(name, version) : place;
        if (!url.isEmpty() && (!place.isEmpty() || !places.contains(url))) {
          URI address = url(url, "Correct it in the lock file.");
          URI plain = address.getUserInfo() == null ? address : network.admit(address);
          attempt(plain, home, name, client -> client.save(plain, file, progress));
          return;
        }
      } catch (NotFound e) {
        missing = missing == null ? e : missing;
      }
    }
    throw requireNonNull(missing);
  }

  /** Where the registry itself says that the tarball is, if we may go there; else empty. */
  private String published(String name, String version) {
    String url =
        allMetadata(name).path("versions").path(version).path("dist").path("tarball").asText();
    return forced == null || url.startsWith(of(name).resolve("/").toString()) ? url : "";
  }

  private <T> T attempt(URI url, URI registry, String name, Function<Http, T> download) {
    Http client =
        new Http(
            network.forLibrary(name, registry, age.appliesTo(name)),
            http.limits(),
            http.offline(),
            http.log());
    try {
      return busy.contains(url.getAuthority())
          ? download.apply(client)
          : client.retrying(url, () -> download.apply(client));
    } catch (HttpFailure e) {
      if (e.isBusy()) {
        busy.add(url.getAuthority());
      }
      String cause = SafeText.url(url) + ": " + e.reason;
      String why = network.whyNoLogin(url, registry, name);
      String note = why.isEmpty() ? "" : why + "\n";
      if (e.status == 404 || e.status == 410) {
        throw new NotFound(cause, note);
      }
      throw new PackagerException(
          cause, e.status == 401 || e.status == 403 ? note + howToLogIn(url) : remedy(e));
    }
  }

  private static String howToLogIn(URI url) {
    return "Add credentials with read access: //"
        + url.getAuthority()
        + "/:_authToken=${NPM_TOKEN} in .npmrc, or a <server> in settings.xml with <id>"
        + Http.serverIds(url).get(0)
        + "</id>.";
  }

  private static String remedy(HttpFailure failure) {
    if (failure.reason.contains("certificate")) {
      return failure.remedy + "\nOr name its PEM file as cafile in .npmrc.";
    }
    return failure.remedy.contains("<proxy>")
        ? failure.remedy
            + "\nIf settings.xml has none, check https-proxy or proxy in .npmrc, or else HTTPS_PROXY."
        : failure.remedy;
  }
}

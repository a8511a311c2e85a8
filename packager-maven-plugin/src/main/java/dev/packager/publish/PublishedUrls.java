package dev.packager.publish;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.packager.model.Json;
import dev.packager.model.PackagerException;
import dev.packager.tool.GitUrl;
import java.net.IDN;
import java.net.URLEncoder;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;

/** Where the world finds a deployment. */
final class PublishedUrls {
  private PublishedUrls() {}

  /** The {@code cname} parameter as the bare ASCII domain that GitHub Pages wants, or empty. */
  static String domain(String parameter) {
    if (parameter.isBlank()) {
      return "";
    }
    String domain;
    try {
      domain = IDN.toASCII(parameter.strip(), IDN.USE_STD3_ASCII_RULES).toLowerCase(Locale.ROOT);
    } catch (IllegalArgumentException e) {
      domain = "";
    }
    if (!domain.contains(".")) {
      throw new PackagerException(
          Json.quote(parameter) + " is not a bare domain",
          "Set <cname> to a domain with no scheme, port or path, such as app.example.org.");
    }
    return domain;
  }

  /** The first line of a {@code CNAME} file. */
  static String domainIn(String file) {
    return file.replace("\uFEFF", "").strip().split("\\R")[0].strip();
  }

  /**
   * The lines for the log.
   *
   * @param domain the branch's custom domain, or empty
   */
  static List<String> of(Deployment deployment, GitUrl remote, String domain) {
    List<String> lines = new ArrayList<>();
    String repository = remote.repository();
    String root = root(deployment.options().pagesUrl(), remote, domain);
    if (!root.isEmpty()) {
      lines.add("Page:       " + root + encode(deployment.onBranch(deployment.ref().pagePrefix())));
      lines.add("Package:    " + root + encode(deployment.name()) + ".json");
    }
    if (!repository.isEmpty()) {
      lines.add("Dependency: " + repository + ":" + deployment.name());
    }
    return lines;
  }

  /**
   * The path of the branch's root without a custom domain. On other hosts it is taken to be as on
   * Pages.
   */
  static String rootPath(String pagesUrl, GitUrl remote) {
    String root = root(pagesUrl, remote, "");
    if (!root.isEmpty()) {
      return root.replaceFirst("^\\w+://[^/]*", "");
    }
    String name =
        remote
            .toString()
            .replaceFirst("([/\\\\]?\\.git)?[/\\\\]*$", "")
            .replaceFirst(".*[/\\\\:]", "");
    return name.isEmpty() || name.endsWith(".github.io") ? "/" : "/" + encode(name) + "/";
  }

  /** The URL of the branch's root, or empty where it cannot be known. */
  private static String root(String pagesUrl, GitUrl remote, String domain) {
    if (!domain.isEmpty()) {
      return "https://" + domain + "/";
    }
    String[] names = remote.repository().split("/");
    String user = names[0].toLowerCase(Locale.ROOT);
    String repo = names[names.length - 1];
    if (pagesUrl.endsWith("/{ref}.json") && !pagesUrl.startsWith("https://{user}.github.io/")) {
      String root = pagesUrl.substring(0, pagesUrl.length() - "{ref}.json".length());
      return repo.isEmpty() && root.contains("{")
          ? ""
          : GitUrl.of(root.replace("{user}", user).replace("{repo}", repo)).toString();
    }
    // People with two accounts give the host an SSH alias, such as github-work.
    if (repo.isEmpty() || !remote.host().matches("((ssh|www)\\.)?github(\\.com)?([-_].*)?")) {
      return "";
    }
    String host = user + ".github.io";
    return "https://" + host + "/" + (repo.equalsIgnoreCase(host) ? "" : repo + "/");
  }

  private static String encode(String path) {
    return URLEncoder.encode(path, UTF_8).replace("+", "%20").replace("%2F", "/");
  }
}

package dev.packager.publish;

import dev.packager.tool.Git;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Locale;
import java.util.Set;

/** Who makes a deploy's commit, each as {@code Name <address>}, and what it says. */
record CommitHeader(String author, String committer, String message) {
  static CommitHeader of(List<Deployment> deployments, Remote remote) {
    Deployment first = deployments.get(0);
    Destination destination = first.destination();
    Set<String> refs = new LinkedHashSet<>();
    StringBuilder trailers = new StringBuilder();
    for (Deployment deployment : deployments) {
      refs.add(deployment.ref().name());
      trailers.append("Artifact: ").append(deployment.artifact()).append('\n');
    }
    String subject = (first.isRemoval() ? "Undeploy " : "Deploy ") + String.join(", ", refs);
    String source =
        first.isRemoval()
            ? ""
            : Git.in(destination.project())
                .with(destination.environment())
                .run("rev-parse", "-q", "--verify", "HEAD")
                .text();
    if (!source.isEmpty()) {
      subject += " from " + source.substring(0, 7);
      trailers.append("Source-Commit: ").append(source).append('\n');
    }
    return new CommitHeader(
        identity("author", destination, remote),
        identity("committer", destination, remote),
        subject + "\n\n" + trailers);
  }

  private static String identity(String role, Destination destination, Remote remote) {
    return part(role, "name", "Packager", destination, remote)
        + " <"
        + part(role, "email", "packager@noreply.invalid", destination, remote)
        + ">";
  }

  private static String part(
      String role, String part, String fallback, Destination destination, Remote remote) {
    String variable = ("GIT_" + role + "_" + part).toUpperCase(Locale.ROOT);
    for (String value :
        List.of(
            destination.environment().getOrDefault(variable, ""),
            remote.setting(role + "." + part),
            remote.setting("user." + part))) {
      String clean = value.replaceAll("[<>\\p{Cntrl}]", "").strip();
      if (!clean.isEmpty()) {
        return clean;
      }
    }
    return fallback;
  }
}

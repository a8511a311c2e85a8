package dev.packager.project;

import dev.packager.model.Json;
import java.io.IOException;
import java.io.InputStream;
import java.nio.file.Files;
import java.nio.file.InvalidPathException;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/** What a CI server says about the job, for when the checkout does not show it. */
record CiVariables(Map<String, String> environment) {
  /** The source branch of a pull request, by server. */
  private static final List<String> PULL_REQUEST =
      List.of(
          "GITHUB_HEAD_REF",
          "CI_MERGE_REQUEST_SOURCE_BRANCH_NAME",
          "CHANGE_BRANCH",
          "SYSTEM_PULLREQUEST_SOURCEBRANCH",
          "TRAVIS_PULL_REQUEST_BRANCH");

  private static final List<String> TAG =
      List.of("CI_COMMIT_TAG", "TAG_NAME", "CIRCLE_TAG", "TRAVIS_TAG", "BITBUCKET_TAG");

  private static final List<String> BRANCH =
      List.of(
          "CI_COMMIT_BRANCH", "BRANCH_NAME", "CIRCLE_BRANCH", "TRAVIS_BRANCH", "BITBUCKET_BRANCH");

  private static final List<String> FULL_REF = List.of("GITHUB_REF", "BUILD_SOURCEBRANCH");

  boolean isPullRequest() {
    return first(PULL_REQUEST) != null
        || first(List.of("CHANGE_ID", "CIRCLE_PR_NUMBER", "BITBUCKET_PR_ID")) != null
        || below("refs/pull/") != null;
  }

  @Nullable String tag() {
    return named("refs/tags/", "tag", TAG);
  }

  /** The branch being built; for a pull request, the one that it comes from. */
  @Nullable String branch() {
    String source = first(PULL_REQUEST);
    return source != null
        ? source.replaceFirst("^refs/heads/", "")
        : named("refs/heads/", "branch", BRANCH);
  }

  /** A CI checkout fetches one ref, so git there does not know the default branch. */
  @Nullable String defaultBranch() {
    String event = first(List.of("GITHUB_EVENT_PATH"));
    if (event == null) {
      return first(List.of("CI_DEFAULT_BRANCH"));
    }
    try (InputStream in = Files.newInputStream(Path.of(event))) {
      Object name = Json.asMap(Json.asMap(Json.read(in)).get("repository")).get("default_branch");
      return name instanceof String text ? text : null;
    } catch (IOException | InvalidPathException e) {
      // A container may be given the variable without the file.
      return null;
    }
  }

  private @Nullable String named(String prefix, String type, List<String> variables) {
    String name = below(prefix);
    if (name == null
        && first(FULL_REF) == null
        && environment.getOrDefault("GITHUB_REF_TYPE", "branch").equals(type)) {
      name = first(List.of("GITHUB_REF_NAME"));
    }
    return name != null ? name : first(variables);
  }

  private @Nullable String below(String prefix) {
    String ref = first(FULL_REF);
    return ref != null && ref.startsWith(prefix) ? ref.substring(prefix.length()) : null;
  }

  private @Nullable String first(List<String> names) {
    for (String name : names) {
      String value = environment.get(name);
      if (value != null && !value.isBlank()) {
        return value;
      }
    }
    return null;
  }
}

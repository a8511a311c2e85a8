package dev.packager.npm.lock;

import dev.packager.npm.VersionSpec;

/**
 * One library's need of another.
 *
 * @param from the location of the library that has the need
 */
record Edge(String from, String name, String spec, Kind kind) {
  /** The lists of a {@code package.json}. */
  enum Kind {
    REGULAR,
    DEVELOPMENT,
    OPTIONAL,
    PEER,
    OPTIONAL_PEER
  }

  VersionSpec wanted() {
    return VersionSpec.of(name, spec);
  }

  boolean isPeer() {
    return kind == Kind.PEER || kind == Kind.OPTIONAL_PEER;
  }

  boolean isOptional() {
    return kind == Kind.OPTIONAL || kind == Kind.OPTIONAL_PEER;
  }

  /** Whether a library of this name and version meets the need. */
  boolean accepts(String library, String version) {
    VersionSpec wanted = wanted();
    boolean isAlias = spec.startsWith("npm:");
    return wanted.isFromRegistry()
        && (!isAlias || wanted.name().equals(library))
        && wanted.allows(version);
  }
}

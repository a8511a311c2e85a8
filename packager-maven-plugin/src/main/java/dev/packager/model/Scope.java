package dev.packager.model;

/** What a package holds. */
public enum Scope {
  /** Everything, and what only tests may see. It is never published. */
  TESTING,
  /** The modules, the tests and the sources. */
  WITH_SOURCE,
  /** Only what runs, in the nested packages too. */
  PRODUCTION
}

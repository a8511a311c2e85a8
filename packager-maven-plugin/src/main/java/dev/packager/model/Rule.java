package dev.packager.model;

import java.util.Collections;
import java.util.EnumSet;
import java.util.Set;

/** Something that sources may take for granted. A project's set is chosen once, with its layout. */
public enum Rule {
  /** Only what the entry point and the tests reach is compiled. */
  REACHED_ONLY,
  /** {@code a.module.css} exports the names of its classes. */
  CSS_MODULES,
  /** Any import of a style sheet applies it, and not only a bare one. */
  IMPORTS_APPLY_STYLES,
  /**
   * Documents and SVG components can be imported, and a sheet can name any file, from the root too.
   */
  ANY_FILE,
  /**
   * An import from elsewhere moves to the top of its style sheet, and so loses to what came before
   * it.
   */
  HOISTED_IMPORTS,
  /** A missing file, or syntax that needs another tool, is an error rather than a warning. */
  REFUSES_BROKEN,
  /**
   * The build follows CommonJS and computed imports, as a bundler does. The loader is not asked.
   */
  BUNDLED_SCRIPTS,
  /** {@code .env} files are read, and a variable that the build lacks is undefined. */
  CLOSED_ENV,
  JSX_IN_JS,
  /** Tests can import Vitest and mock modules. */
  VITEST,
  /** The project's scripts run in strict mode, and its optimized page is made of ES modules. */
  ES_MODULES,
  /** In a computed import, a variable stands for one name rather than for a path. */
  NAME_VARIABLES,
  /** Its {@code package.json} has {@code "type": "module"}. */
  TYPE_MODULE,
  /** Create React App's page, its place for tests, and {@code require("./a.png").default}. */
  REACT_SCRIPTS;

  /** Without {@code viteConventions}. */
  public static final Set<Rule> NONE = Set.of();

  public static final Set<Rule> VITE = with(EnumSet.range(REACHED_ONLY, VITEST), NAME_VARIABLES);
  public static final Set<Rule> VITE_APP = with(VITE, ES_MODULES);
  public static final Set<Rule> CREATE_REACT_APP =
      with(EnumSet.range(REACHED_ONLY, ES_MODULES), REACT_SCRIPTS);

  public static Set<Rule> with(Set<Rule> rules, Rule more) {
    Set<Rule> all = EnumSet.of(more);
    all.addAll(rules);
    return Collections.unmodifiableSet(all);
  }
}

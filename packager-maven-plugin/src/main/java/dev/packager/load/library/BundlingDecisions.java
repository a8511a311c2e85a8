package dev.packager.load.library;

import dev.packager.npm.Library;
import java.util.HashMap;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.Map;
import java.util.Set;
import java.util.TreeSet;

/** What earlier rounds of a bundle have shown of its libraries. */
final class BundlingDecisions {
  /** Libraries whose imports get their CommonJS build, with the names that they go by. */
  final Map<Library, Set<String>> asCommonJs = new LinkedHashMap<>();

  /** The same for those whose requires get their ES build. */
  final Map<Library, Set<String>> asModules = new LinkedHashMap<>();

  /** Imports that are left to fail in the browser, since the library may guard them. */
  final Set<Request> missing = new HashSet<>();

  /** The extensions of files that only a computed require takes in, and that are no code. */
  final Set<String> unread = new TreeSet<>();

  /** The libraries whose index has been looked at. */
  final Set<Library> seen = new HashSet<>();

  /** The files that esbuild reads with changes of ours. */
  final Map<LibraryFile, String> rewritten = new LinkedHashMap<>();

  /** The virtual file for each {@code import()} that is led through one. */
  final Map<Request, String> lazy = new HashMap<>();
}

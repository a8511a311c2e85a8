package dev.packager.npm;

import java.util.Map;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/** Node's own modules, their stand-ins, and what to tell a user who lacks a library. */
public final class MissingLibrary {
  /** Node's modules that have a version for browsers, and its name on npm. */
  private static final Map<String, String> STAND_INS =
      Map.ofEntries(
          Map.entry("assert", "assert"),
          Map.entry("buffer", "buffer"),
          Map.entry("crypto", "crypto-browserify"),
          Map.entry("events", "events"),
          Map.entry("os", "os-browserify"),
          Map.entry("path", "path-browserify"),
          Map.entry("process", "process"),
          Map.entry("punycode", "punycode"),
          Map.entry("querystring", "querystring-es3"),
          Map.entry("stream", "stream-browserify"),
          Map.entry("string_decoder", "string_decoder"),
          Map.entry("url", "url"),
          Map.entry("util", "util"),
          Map.entry("zlib", "browserify-zlib"));

  private static final Set<String> NODE_ONLY =
      Set.of(
          "async_hooks",
          "child_process",
          "cluster",
          "dgram",
          "dns",
          "fs",
          "http",
          "http2",
          "https",
          "module",
          "net",
          "perf_hooks",
          "readline",
          "timers",
          "tls",
          "tty",
          "v8",
          "vm",
          "worker_threads");

  private MissingLibrary() {}

  /** The library that a specifier starts with, or the stand-in for one of Node's; null if none. */
  public static @Nullable Library find(
      Libraries libraries, String specifier, @Nullable Library from) {
    String name = Library.nameIn(specifier.replaceFirst("^node:", ""));
    Library library = libraries.find(name, from);
    return library != null || !STAND_INS.containsKey(name)
        ? library
        : libraries.find(STAND_INS.get(name), from);
  }

  public static String remedy(Libraries libraries, String specifier) {
    String name = Library.nameIn(specifier.replaceFirst("^node:", ""));
    if (STAND_INS.containsKey(name)) {
      return "It is built into Node.js, and browsers lack it. There is a polyfill; "
          + libraries.howToAdd(STAND_INS.get(name));
    }
    if (isOfNode(specifier)) {
      return "It is built into Node.js, and browsers lack it. Use a browser API, or a library that is made for browsers.";
    }
    return "If it is an npm library, " + libraries.howToAdd(name);
  }

  /** Why a library that the project has does not answer a specifier. */
  public static String missingIn(Library library) {
    return library
        + (library.manifest().containsKey("exports")
            ? " does not offer it under \"exports\" in its package.json."
            : " has no such file.");
  }

  public static boolean isOfNode(String specifier) {
    String name = Library.nameIn(specifier);
    return specifier.startsWith("node:") || STAND_INS.containsKey(name) || NODE_ONLY.contains(name);
  }
}

package dev.packager.compile.npm;

import java.util.Map;
import java.util.Set;

/** What to tell a user whose import names a library that the project does not have. */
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

  static String standIn(String name) {
    return STAND_INS.getOrDefault(name, name);
  }

  public static String remedy(String specifier) {
    String name = NpmResolver.libraryName(specifier.replaceFirst("^node:", ""));
    if (STAND_INS.containsKey(name)) {
      return "It is built into Node.js, and browsers lack it. Add a stand-in to the POM:\n"
          + dependency(standIn(name));
    }
    if (NODE_ONLY.contains(name) || specifier.startsWith("node:")) {
      return "It is built into Node.js, and browsers lack it. Use a browser API, or add a library that does the job:\n"
          + dependency("NAME");
    }
    return "If it is an npm library, add it to the POM:\n"
        + dependency(name.replace("@", "").replace("/", "__"));
  }

  private static String dependency(String artifactId) {
    return "  <dependency>\n    <groupId>org.webjars.npm</groupId>\n    <artifactId>"
        + artifactId
        + "</artifactId>\n    <version>VERSION</version>\n  </dependency>";
  }
}

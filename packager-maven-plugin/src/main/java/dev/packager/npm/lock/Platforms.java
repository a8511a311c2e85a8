package dev.packager.npm.lock;

import com.fasterxml.jackson.databind.JsonNode;
import dev.packager.tool.Platform;
import java.util.List;
import java.util.function.Function;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** The machines that a library is for. An empty list allows all, and {@code !x} forbids one. */
public record Platforms(List<String> systems, List<String> processors, List<String> libcs) {
  static final Platforms ALL = new Platforms(List.of(), List.of(), List.of());

  private static final Pattern NAMED =
      Pattern.compile(
          ".*[/-](aix|android|darwin|freebsd|linux|netbsd|openbsd|openharmony|sunos|win32)(musl)?-"
              + "(x64|ia32|arm64|arm|loong64|loongarch64|mips64el|ppc64|powerpc64|riscv64|s390x)"
              + "(?:le)?(?:-(gnu|glibc|musl)?.*)?");

  /**
   * From {@code os}, {@code cpu} and {@code libc}, as in a {@code package.json}. Registries leave
   * {@code libc} out of their short metadata, so many locks lack it, and the name must tell.
   */
  static Platforms of(String name, JsonNode library) {
    List<String> systems = words(library.path("os"));
    List<String> libcs = words(library.path("libc"));
    return new Platforms(
        systems,
        words(library.path("cpu")),
        libcs.isEmpty() && systems.equals(List.of("linux")) ? ofName(name).libcs() : libcs);
  }

  private static List<String> words(JsonNode list) {
    return list.isTextual()
        ? List.of(list.asText())
        : list.valueStream().map(JsonNode::asText).toList();
  }

  /** From Yarn's {@code os=linux & (cpu=x64 | cpu=arm64) & !libc=musl}. */
  static Platforms ofConditions(String text) {
    Function<String, List<String>> values =
        key ->
            Pattern.compile("(!?)" + key + "=(\\w+)")
                .matcher(text)
                .results()
                .map(found -> found.group(1) + found.group(2))
                .toList();
    return text.isEmpty()
        ? ALL
        : new Platforms(values.apply("os"), values.apply("cpu"), values.apply("libc"));
  }

  /** For the first formats of Yarn and npm, which do not say. */
  static Platforms ofName(String name) {
    Matcher named = NAMED.matcher(name);
    if (!named.matches()) {
      return name.equals("fsevents") ? new Platforms(List.of("darwin"), List.of(), List.of()) : ALL;
    }
    String libc = named.group(2) != null ? "musl" : named.group(4);
    return new Platforms(
        List.of(named.group(1)),
        List.of(named.group(3).replace("powerpc", "ppc").replace("loongarch", "loong")),
        libc == null || !named.group(1).equals("linux")
            ? List.of()
            : List.of(libc.replace("gnu", "glibc")));
  }

  /** Whether npm would install it on such a machine. */
  public boolean include(Platform platform, boolean isMusl) {
    String[] names = platform.npmName().split("-", 2);
    return allows(systems, names[0])
        && allows(processors, names[1])
        && (libcs.isEmpty()
            || (names[0].equals("linux") && allows(libcs, isMusl ? "musl" : "glibc")));
  }

  private static boolean allows(List<String> list, String value) {
    return !list.contains("!" + value)
        && (list.contains(value)
            || list.contains("any")
            || list.stream().allMatch(each -> each.startsWith("!")));
  }
}

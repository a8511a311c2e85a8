package dev.packager.it;

import dev.packager.testing.Folders;
import dev.packager.testing.Maven;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Comparator;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Stream;

/** The Mavens and the JDKs that users have. */
final class Toolchains {
  private Toolchains() {}

  /** A release of Maven, unpacked from its own artifact. */
  static Path maven(String version) throws IOException {
    Path target = Path.of("target").toAbsolutePath();
    Path home = target.resolve("mavens/apache-maven-" + version);
    if (!Files.isDirectory(home)) {
      Maven.in(target)
          .succeeds(
              "org.apache.maven.plugins:maven-dependency-plugin:3.8.1:unpack",
              "-Dartifact=org.apache.maven:apache-maven:" + version + ":tar.gz:bin",
              "-Dproject.basedir=" + target,
              "-DmarkersDirectory=" + target.resolve("markers"),
              "-DoutputDirectory=" + Files.createDirectories(home.getParent()));
    }
    return home;
  }

  /** The newest JDK installed beside the one that runs the tests, which may be that one. */
  static Path newestJdk() throws IOException {
    Path current = Path.of(System.getProperty("java.home"));
    try (Stream<Path> siblings = Files.list(current.getParent())) {
      return Stream.concat(Stream.of(current), siblings)
          .max(Comparator.comparingInt(Toolchains::release))
          .orElseThrow();
    }
  }

  static int release(Path jdk) {
    Path file = jdk.resolve("release");
    Matcher version =
        Pattern.compile("JAVA_VERSION=\"(\\d+)")
            .matcher(Files.isRegularFile(file) ? Folders.read(file) : "");
    return version.find() ? Integer.parseInt(version.group(1)) : 0;
  }
}

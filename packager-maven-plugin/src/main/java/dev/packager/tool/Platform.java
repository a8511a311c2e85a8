package dev.packager.tool;

import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Locale;

/** The operating system and processor that native tools must match. */
public record Platform(Os os, String arch) {
  /** The systems that tools are built for. */
  public enum Os {
    LINUX,
    MAC,
    WINDOWS,
    OTHER
  }

  public static Platform current() {
    return of(System.getProperty("os.name"), System.getProperty("os.arch"));
  }

  /** By the C library of this JVM, since a system with glibc may have musl too. */
  public static boolean isMusl() {
    try {
      return current().os() == Os.LINUX
          && Files.readString(Path.of("/proc/self/maps"), StandardCharsets.ISO_8859_1)
              .contains("/ld-musl-");
    } catch (IOException e) {
      return false;
    }
  }

  /** From Java's names. The common processors become {@code x64} and {@code arm64}. */
  public static Platform of(String osName, String osArch) {
    String name = osName.toLowerCase(Locale.ROOT);
    Os os =
        name.startsWith("windows")
            ? Os.WINDOWS
            : name.startsWith("mac") ? Os.MAC : name.startsWith("linux") ? Os.LINUX : Os.OTHER;
    String arch =
        switch (osArch) {
          case "amd64", "x86_64" -> "x64";
          case "aarch64" -> "arm64";
          default -> osArch;
        };
    return new Platform(os, arch);
  }

  /** As it ends the name of a package on npm, such as {@code linux-x64}. */
  public String npmName() {
    String processor =
        switch (arch) {
          case "x86", "i386" -> "ia32";
          case "ppc64le" -> "ppc64";
          case "loongarch64" -> "loong64";
          default -> arch;
        };
    return switch (os) {
          case LINUX -> "linux-";
          case MAC -> "darwin-";
          case WINDOWS -> "win32-";
          case OTHER -> "unknown-";
        }
        + processor;
  }
}

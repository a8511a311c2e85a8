package dev.packager.model;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.nio.file.Path;

/** The few lines that a checkout has in place of a file that Git LFS has not fetched. */
public final class LfsPointer {
  /** By the specification, a pointer is smaller. */
  private static final int LARGEST = 1024;

  private static final String START = "version https://git-lfs.github.com/spec/v1";

  private LfsPointer() {}

  /** Throws if the bytes are a pointer. */
  public static void refuse(byte[] bytes, String origin) {
    if (bytes.length < LARGEST && bytes.length > START.length() && bytes[0] == 'v') {
      String text = new String(bytes, UTF_8);
      if (text.startsWith(START) && text.contains("\noid sha256:") && text.contains("\nsize ")) {
        throw new PackagerException(
            Diagnostic.error(
                    "this is a Git LFS pointer, and not the file that it stands for",
                    "Run git lfs pull. In a GitHub workflow, give actions/checkout \"lfs: true\".")
                .in(origin));
      }
    }
  }

  /** Throws if the file is one. */
  public static void refuse(Path file, String origin) {
    if (file.toFile().length() < LARGEST) {
      refuse(Content.of(file).bytes(), origin);
    }
  }
}

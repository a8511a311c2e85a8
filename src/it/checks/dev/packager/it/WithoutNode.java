package dev.packager.it;

import java.io.File;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Objects;

/** A PATH with every program but Node.js and npm. */
final class WithoutNode {
  private WithoutNode() {}

  /**
   * Links the programs into a folder. Not a test's own: JUnit warns of each link that it deletes.
   */
  static String path() throws IOException {
    Path bin = Files.createTempDirectory(Path.of("target").toAbsolutePath(), "bin");
    for (String folder : System.getenv("PATH").split(File.pathSeparator)) {
      for (File program : Objects.requireNonNullElse(new File(folder).listFiles(), new File[0])) {
        Path link = bin.resolve(program.getName());
        if (!program.getName().matches("node(js)?|np[mx]") && !Files.isSymbolicLink(link)) {
          Files.createSymbolicLink(link, program.toPath());
        }
      }
    }
    return bin.toString();
  }
}

package dev.packager.model;

/**
 * An npm library of which the page has something.
 *
 * @param bytes of its scripts, style sheets and assets, before compression
 * @param isInStyles whether a compiler has put some of it into a style sheet, which the bytes leave
 *     out
 */
public record PageLibrary(
    String name, String version, String license, long bytes, boolean isInStyles) {
  public String id() {
    return name + "@" + version;
  }

  public PageLibrary plus(PageLibrary other) {
    return new PageLibrary(
        name, version, license, bytes + other.bytes, isInStyles || other.isInStyles);
  }
}

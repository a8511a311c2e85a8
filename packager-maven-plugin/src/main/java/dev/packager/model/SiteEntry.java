package dev.packager.model;

/**
 * A file that an app's site starts from: a page, or a script or a style sheet for a server's pages.
 *
 * @param name its path in the site without an extension; or, unless it is fixed, its {@code [name]}
 * @param origin from the POM's folder
 * @param isFixed whether the POM names it, so that no pattern and no hash applies
 */
public record SiteEntry(String name, String origin, boolean isFixed) {
  public boolean isPage() {
    return origin.endsWith(".html");
  }

  public boolean isSheet() {
    return isSheet(origin);
  }

  public static boolean isSheet(String path) {
    return PackagePaths.extension(path).matches("p?css|postcss|s[ac]ss|less|styl(us)?");
  }

  public boolean isScript() {
    return PackagePaths.extension(origin).matches("[cm]?[jt]sx?|(lit)?coffee|vue|svelte");
  }
}

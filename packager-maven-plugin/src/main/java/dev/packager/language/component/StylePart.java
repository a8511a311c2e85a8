package dev.packager.language.component;

import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/**
 * A style block of a component, which is imported as if it were a file beside it: {@code
 * App.vue.style0.css}, or {@code App.vue.style1.module.css}.
 *
 * @param component the path of the real file
 * @param suffix what follows that path
 */
public record StylePart(String component, String suffix, int index, boolean isModule) {
  private static final Pattern NAME =
      Pattern.compile("(?s)(.*\\.(?:vue|svelte))(\\.style(\\d{1,4})(\\.module)?\\.css)(\\.\\w+)?");

  /** The block that a path names, or a key that is made from that path; else null. */
  public static @Nullable StylePart of(String path) {
    Matcher name = path.contains(".style") ? NAME.matcher(path) : null;
    return name == null || !name.matches()
        ? null
        : new StylePart(
            name.group(1), name.group(2), Integer.parseInt(name.group(3)), name.group(4) != null);
  }
}

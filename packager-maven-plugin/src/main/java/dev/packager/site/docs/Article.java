package dev.packager.site.docs;

import java.util.List;

/**
 * The body of one page.
 *
 * @param label its name in the navigation
 */
record Article(String label, String html, List<Section> sections, boolean hasDemos) {
  /** A second-level heading. */
  record Section(String anchor, String text) {}
}

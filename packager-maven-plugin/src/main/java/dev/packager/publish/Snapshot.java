package dev.packager.publish;

import java.util.Collections;
import java.util.SortedMap;
import org.jspecify.annotations.Nullable;

/**
 * The published branch at one moment.
 *
 * @param commit empty when there is no such branch
 * @param files each path, to the id of its blob
 * @param record the text of the ownership record, if there is one
 * @param domain what {@code CNAME} says, or empty
 */
record Snapshot(
    String commit, SortedMap<String, String> files, @Nullable String record, String domain) {
  static final Snapshot NO_BRANCH = new Snapshot("", Collections.emptySortedMap(), null, "");
}

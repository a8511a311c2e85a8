package dev.packager.publish;

import java.util.SortedMap;

/**
 * A deployment whose files git has taken in.
 *
 * @param files each path on the branch, to the id of its blob
 * @param domain the domain that it asks for, by {@code cname} or by a public file, or empty
 */
record Upload(Deployment deployment, SortedMap<String, String> files, String domain) {}

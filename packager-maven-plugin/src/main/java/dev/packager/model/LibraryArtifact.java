package dev.packager.model;

import java.nio.file.Path;

/** A jar of the project's dependencies that holds an npm library. */
public record LibraryArtifact(String coordinates, Path jar, boolean testOnly) {}

# Builds and tests each push and pull request.
# The runner must be able to resolve Packager: name its repository in the POM's <pluginRepositories>.
name: Build

on: [push, pull_request]

permissions:
  contents: read

jobs:
  test:
    runs-on: ubuntu-latest
    steps:
      - uses: actions/checkout@v7
      - uses: actions/setup-java@v6
        with:
          distribution: temurin
          java-version: 17
          cache: maven
      - run: mvn --batch-mode verify -Dpackager.frozen

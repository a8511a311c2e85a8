# Tests each pull request, and publishes each branch and tag to gh-pages.
# The runner must be able to resolve Packager: name its repository in the POM's <pluginRepositories>.
name: Build

on:
  pull_request:
  push:
    branches: ["**", "!gh-pages"]
    tags: ["**"]

permissions:
  contents: read

# Different refs may deploy at once. Two pushes of one ref must take turns.
concurrency: ${{ github.workflow }}-${{ github.ref }}

jobs:
  test:
    if: github.event_name == 'pull_request'
    runs-on: ubuntu-latest
    steps:
      - uses: actions/checkout@v7
      - uses: actions/setup-java@v6
        with:
          distribution: temurin
          java-version: 17
          cache: maven
      - run: mvn --batch-mode verify -Dpackager.frozen

  deploy:
    if: github.event_name == 'push'
    runs-on: ubuntu-latest
    permissions:
      contents: write
      pages: write
    steps:
      - uses: actions/checkout@v7
      - uses: actions/setup-java@v6
        with:
          distribution: temurin
          java-version: 17
          cache: maven
      - run: mvn --batch-mode deploy -Dpackager.frozen
      # A push with the workflow's own token may start no Pages build.
      - name: Ask Pages for a build
        env:
          GH_TOKEN: ${{ github.token }}
        run: >
          gh api -X POST "repos/$GITHUB_REPOSITORY/pages/builds"
          || echo "::warning::Pages did not start a build. In Settings, under Pages, choose the branch gh-pages."

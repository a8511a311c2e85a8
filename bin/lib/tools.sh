# shellcheck shell=bash
# Finds the tools that building Packager needs, and installs those that are missing or too old.

root=$(cd "$(dirname "${BASH_SOURCE[0]}")/../.." && pwd)

# Where the system's package is too old, a newer one goes here and the system's stays as it is.
tools=${XDG_CACHE_HOME:-$HOME/.cache}/packager-tools
maven_version=3.9.16
node_version=22

fail() {
  printf 'error: %s\n' "$1" >&2
  exit 1
}

has() {
  command -v "$1" >/dev/null
}

# at_least MINIMUM COMMAND...: whether the first version that the command prints is high enough.
at_least() {
  local minimum=$1 found
  shift
  found=$("$@" 2>&1 | grep -v '^Picked up' | grep -Eo '[0-9]+(\.[0-9]+)*' | sed -n 1p) || return 1
  [ "$(printf '%s\n' "$minimum" "$found" | sort -t. -k1,1n -k2,2n -k3,3n | sed -n 1p)" = "$minimum" ]
}

has_jdk() { at_least 17 "${JAVA_HOME:+$JAVA_HOME/bin/}javac" -version; }
has_maven() { at_least 3.8.1 maven_banner; }
has_node() { has npm && at_least 20.19 node --version; }

maven_banner() {
  mvn -B --version 2>/dev/null | grep -o 'Apache Maven .*'
}

apt_get() {
  if [ "$(id -u)" = 0 ]; then
    DEBIAN_FRONTEND=noninteractive apt-get "$@"
  elif has sudo; then
    sudo env DEBIAN_FRONTEND=noninteractive apt-get "$@"
  else
    fail "Run this as root, then try again: apt-get $*"
  fi
}

# install_package WHAT APT_PACKAGES BREW_PACKAGE: takes the first of the apt packages that exists.
install_package() {
  local package
  if has apt-get; then
    echo "Installing $1"
    [ -n "${apt_updated:-}" ] || apt_get update -qq || echo "Going on with the old package lists"
    apt_updated=yes
    for package in $2; do
      if apt-get install --simulate "$package" >/dev/null 2>&1; then
        apt_get install -y -qq --no-install-recommends "$package"
        return
      fi
    done
  elif has brew; then
    echo "Installing $1"
    brew install "$3"
    return
  fi
  fail "$1 is needed, and neither apt-get nor brew offers it here. Install it, then try again."
}

need_jdk() {
  has_jdk && return
  [ -z "${JAVA_HOME:-}" ] || fail "JAVA_HOME ($JAVA_HOME) is not a JDK 17 or newer. Change or unset it."
  install_package "JDK 17 or newer" \
    "openjdk-17-jdk-headless openjdk-21-jdk-headless default-jdk-headless" openjdk@17
  # Homebrew keeps its JDKs off PATH.
  if ! has apt-get; then
    JAVA_HOME=$(brew --prefix openjdk@17)
    export JAVA_HOME PATH=$JAVA_HOME/bin:$PATH
  fi
  has_jdk || fail "javac on PATH is older than 17. Set JAVA_HOME to a newer JDK."
}

need_maven() {
  has mvn || install_package "Maven 3.8.1 or newer" maven maven
  has_maven && return
  local home=$tools/apache-maven-$maven_version
  if [ ! -x "$home/bin/mvn" ]; then
    mkdir -p "$tools"
    (cd "$tools" && mvn -B -q org.apache.maven.plugins:maven-dependency-plugin:3.6.1:copy \
      "-Dartifact=org.apache.maven:apache-maven:$maven_version:tar.gz:bin" -DoutputDirectory=. &&
      find . -name "apache-maven-$maven_version-bin.tar.gz" -exec tar -xzf {} \; -delete)
  fi
  export PATH=$home/bin:$PATH
  has_maven || fail "Maven 3.8.1 or newer is needed. Install it, then try again."
  echo "The Maven on PATH is too old. Using $home/bin/mvn"
}

need_node() {
  has npm || install_package "Node.js 20.19 or newer, with npm" npm node
  has_node && return
  if [ ! -x "$tools/node_modules/.bin/node" ]; then
    echo "Installing Node.js $node_version in $tools"
    mkdir -p "$tools"
    npm install --prefix "$tools" --no-audit --no-fund "node@$node_version"
  fi
  export PATH=$tools/node_modules/.bin:$PATH
  has_node || fail "Node.js 20.19 or newer is needed. Install it, then try again."
}

find_chromium() {
  local browser
  for browser in chromium chromium-browser google-chrome \
    "/Applications/Google Chrome.app/Contents/MacOS/Google Chrome" \
    /Applications/Chromium.app/Contents/MacOS/Chromium; do
    # Ubuntu has a stub of this name that only asks for a snap.
    if "$browser" --version >/dev/null 2>&1; then
      CHROMIUM=$(command -v "$browser")
      return
    fi
  done
  return 1
}

# Sets CHROMIUM, which the tests and the benchmark read.
need_chromium() {
  if [ -z "${CHROMIUM:-}" ] && ! find_chromium; then
    install_package Chromium "chromium chromium-browser" google-chrome
    find_chromium || fail "Chromium does not start. Install it or Chrome, and set CHROMIUM to its path."
  fi
  has "$CHROMIUM" || fail "CHROMIUM ($CHROMIUM) is not a program. Change or unset it."
  export CHROMIUM
}

# The tests open pages faster in it, and do without it where the system has none.
want_headless_shell() {
  if ! has chromium-headless-shell && has apt-get && [ "$(id -u)" = 0 ]; then
    apt_get install -y -qq --no-install-recommends chromium-headless-shell ||
      echo "Going on without Chromium's headless shell"
  fi
}

need_build_tools() {
  need_jdk
  need_maven
  need_node
  git --version >/dev/null 2>&1 || install_package git git git
}

# Puts the plugin and the archetype in the local Maven repository.
install_packager() {
  echo "Building Packager (the first time, its downloads can take some minutes)"
  (cd "$root" && mvn -B -q install -DskipTests)
}

packager_version() {
  sed -n 's|^  <version>\(.*\)</version>|\1|p' "$root/pom.xml"
}

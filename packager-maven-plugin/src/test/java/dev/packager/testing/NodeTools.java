package dev.packager.testing;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import dev.packager.store.AtomicFiles;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.channels.FileChannel;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardOpenOption;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;

/** The real npm, pnpm, Yarn and Verdaccio, from {@code src/it/tools}. They reach loopback only. */
public record NodeTools(String registry, Path home) {
  private static final Path TOOLS = Path.of(System.getProperty("test.tools"));
  private static final Map<String, String> PROGRAMS =
      Map.of(
          "pnpm8",
          "pnpm8/bin/pnpm.cjs",
          "pnpm9",
          "pnpm9/bin/pnpm.cjs",
          "yarn",
          "yarn/bin/yarn.js",
          "berry",
          "berry/bin/yarn.js",
          "verdaccio",
          "verdaccio/bin/verdaccio");

  /** One at a time, since the tests run in two JVMs. */
  private static synchronized void install() throws IOException {
    Path installed = TOOLS.resolve("node_modules/.installed-lock.json");
    Path lock = TOOLS.resolve("package-lock.json");
    try (FileChannel channel =
        FileChannel.open(
            Path.of("target/tools.lock"), StandardOpenOption.CREATE, StandardOpenOption.WRITE)) {
      channel.lock();
      if (!Files.exists(installed) || Files.mismatch(lock, installed) >= 0) {
        Maven.Result result =
            finish(
                new ProcessBuilder("npm", "ci", "--ignore-scripts", "--no-audit", "--no-bin-links")
                    .directory(TOOLS.toFile()));
        assertThat(result.exitCode()).as(result::log).isZero();
        Files.copy(lock, installed);
      }
    }
  }

  static Maven.Result finish(ProcessBuilder builder) throws IOException {
    Process process = builder.redirectErrorStream(true).start();
    process.getOutputStream().close();
    String log = new String(process.getInputStream().readAllBytes(), UTF_8);
    return new Maven.Result(process.onExit().join().exitValue(), log);
  }

  ProcessBuilder command(Path folder, String line) throws IOException {
    List<String> command = new ArrayList<>(List.of(line.split(" ")));
    if (PROGRAMS.containsKey(command.get(0))) {
      install();
      command.set(
          0, TOOLS.resolve("node_modules").resolve(PROGRAMS.get(command.get(0))).toString());
      command.add(0, "node");
    }
    ProcessBuilder builder = new ProcessBuilder(command).directory(folder.toFile());
    Map<String, String> environment = builder.environment();
    environment
        .keySet()
        .removeIf(name -> name.matches("(?i)(npm_config|yarn|xdg)_.*|ci|(https?|all)_proxy"));
    environment.put("HOME", Files.createDirectories(home).toString());
    Folders.write(
        home,
        ".npmrc",
        "registry="
            + registry
            + "\n"
            + registry.substring("http:".length())
            + ":_authToken=any\naudit=false\nfund=false\nupdate-notifier=false\nignore-scripts=true\n",
        ".yarnrc",
        "registry \"" + registry + "\"\ndisable-self-update-check true\n",
        ".yarnrc.yml",
        "npmRegistryServer: "
            + registry
            + "\nunsafeHttpWhitelist: [127.0.0.1]\nenableTelemetry: false\nnpmMinimalAgeGate: 0\n");
    return builder;
  }

  /** Runs a command line whose words have no spaces. */
  public Maven.Result run(Path folder, String line) {
    try {
      return finish(command(folder, line));
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }

  public String succeeds(Path folder, String line) {
    Maven.Result result = run(folder, line);
    assertThat(result.exitCode()).as(() -> line + "\n" + result.log()).isZero();
    return result.log();
  }

  /** Has npm install from the lock and look for anything missing, invalid or superfluous. */
  public void assertAccepted(Path folder) {
    succeeds(folder, "npm ci");
    assertThat(succeeds(folder, "npm ls --all")).doesNotContain("extraneous", "invalid");
    try {
      AtomicFiles.deleteTree(folder.resolve("node_modules"));
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }
}

package dev.packager.publish;

import dev.packager.model.Ref;
import dev.packager.testing.Folders;
import dev.packager.testing.RecordingLog;
import java.io.IOException;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;

/** A deploy in a JVM of its own. The arguments are the working copy, the ref and the site. */
final class DeployProcess {
  private DeployProcess() {}

  public static void main(String[] arguments) {
    Path work = Path.of(arguments[0]);
    Path site = Path.of(arguments[2]);
    Destination destination =
        new Destination(
            work,
            work.resolve("target"),
            "origin",
            "gh-pages",
            GitCredentials.NONE,
            false,
            System.getenv());
    Deployment.Options options = new Deployment.Options("", "", "", "", false, false);
    Ref ref = new Ref(arguments[1], Ref.Kind.BRANCH, "main", "");
    Publisher.publish(
        List.of(
            new Deployment(destination, "org.example:app", ref, site, Folders.list(site), options)),
        new RecordingLog());
  }

  static Process start(Deployment deployment, Map<String, String> environment) throws IOException {
    ProcessBuilder builder =
        new ProcessBuilder(
            Path.of(System.getProperty("java.home"), "bin", "java").toString(),
            "-XX:TieredStopAtLevel=1",
            "-XX:+UseSerialGC",
            "-XX:-UsePerfData",
            "-cp",
            System.getProperty("java.class.path"),
            DeployProcess.class.getName(),
            deployment.destination().project().toString(),
            deployment.ref().name(),
            deployment.site().toString());
    builder.environment().putAll(environment);
    return builder.redirectErrorStream(true).start();
  }
}

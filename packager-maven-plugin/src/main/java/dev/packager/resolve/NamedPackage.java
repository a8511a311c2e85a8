package dev.packager.resolve;

import dev.packager.model.BrowserPackage;
import dev.packager.model.Diagnostic;
import dev.packager.model.PackagerException;
import dev.packager.model.SafeText;
import java.io.File;
import java.util.List;

/** The one package that a user names on the command line, to unpack it. It is not locked. */
public final class NamedPackage {
  private NamedPackage() {}

  /** Takes a spec, or the path of a package's JSON. */
  public static BrowserPackage fetch(String from, ResolveOptions options) {
    String subject = "cannot unpack " + SafeText.redact(from);
    try {
      Spec spec = spec(from, options);
      PackageStore store = new PackageStore(options);
      if (spec instanceof Spec.Remote remote) {
        subject += from.equals(remote.url().toString()) ? "" : " from " + remote.url();
        return store.download(List.of(remote)).get(remote.url()).get();
      }
      return store.open(((Spec.Local) spec).file()).get();
    } catch (PackagerException e) {
      Diagnostic cause = e.diagnostics().get(0);
      throw new PackagerException(subject + ": " + cause.message(), cause.remedy());
    }
  }

  private static Spec spec(String from, ResolveOptions options) {
    // A colon after the first letter is a Windows drive; every spec has a later one.
    boolean isPath = from.indexOf(':', 2) < 0;
    boolean meant =
        from.endsWith(".json")
            || new File(options.base().toFile(), from).exists()
            || new File(from).isAbsolute();
    return Spec.parse(isPath && meant ? "file:" + from : from, options.pagesUrl(), options.base());
  }
}

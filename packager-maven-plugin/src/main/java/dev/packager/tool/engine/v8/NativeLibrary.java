package dev.packager.tool.engine.v8;

import com.caoccao.javet.enums.JSRuntimeType;
import com.caoccao.javet.interop.V8Host;
import com.caoccao.javet.interop.loader.IJavetLibLoadingListener;
import com.caoccao.javet.interop.loader.JavetLibLoader;
import com.caoccao.javet.interop.options.V8RuntimeOptions;
import dev.packager.model.PackagerException;
import java.io.File;
import java.nio.channels.FileLock;
import java.nio.file.Path;
import java.util.logging.Filter;
import java.util.logging.LogRecord;
import java.util.logging.Logger;
import org.jspecify.annotations.Nullable;

/** Has Javet load V8 from our cache, and keeps the reason for a failure off the console. */
final class NativeLibrary implements IJavetLibLoadingListener, Filter {
  private static @Nullable NativeLibrary instance;

  private final Path folder;
  private final Logger logger = Logger.getLogger(JavetLibLoader.class.getName());
  private volatile @Nullable String failure;

  @SuppressWarnings("unused") // Held for as long as the library is loaded.
  private final FileLock claim;

  private NativeLibrary(Path folder, FileLock claim) {
    this.folder = folder;
    this.claim = claim;
  }

  static synchronized V8Host host(Path folder, FileLock claim) {
    if (instance == null) {
      instance = new NativeLibrary(folder, claim);
      instance.load();
    }
    if (instance.failure != null) {
      throw new PackagerException(
          "cannot load V8: " + instance.failure,
          "V8 needs glibc on Linux, and a <cacheDirectory> where programs may run.");
    }
    return V8Host.getV8Instance();
  }

  private void load() {
    // Javet forces strict mode on every script unless told otherwise.
    V8RuntimeOptions.V8_FLAGS.setUseStrict(false);
    // On Linux, V8 guards its code with a key that only threads descended from this one may use.
    // Each engine has threads of its own, which would crash the JVM on reading that memory.
    V8RuntimeOptions.V8_FLAGS.setCustomFlags("--no-memory-protection-keys");
    JavetLibLoader.setLibLoadingListener(this);
    // The logger belongs to the JVM, and other class realms may be loading their own copies.
    synchronized (logger) {
      logger.setFilter(this);
      try {
        if (!V8Host.getV8Instance().isLibraryLoaded() && failure == null) {
          failure = String.valueOf(V8Host.getV8Instance().getLastException());
        }
      } catch (LinkageError e) {
        failure = failure == null ? e.toString() : failure;
      } finally {
        logger.setFilter(null);
      }
    }
  }

  @Override
  public boolean isLoggable(LogRecord record) {
    failure = record.getMessage();
    return false;
  }

  @Override
  public File getLibPath(JSRuntimeType type) {
    return folder.toFile();
  }

  @Override
  public boolean isDeploy(JSRuntimeType type) {
    return false;
  }

  @Override
  public boolean isLibInSystemPath(JSRuntimeType type) {
    return false;
  }

  /** Javet then logs one line where it would print two stack traces. */
  @Override
  public boolean isSuppressingError(JSRuntimeType type) {
    return true;
  }
}

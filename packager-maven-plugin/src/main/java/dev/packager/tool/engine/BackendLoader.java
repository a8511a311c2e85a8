package dev.packager.tool.engine;

import java.io.IOException;
import java.io.InputStream;
import java.io.UncheckedIOException;
import java.lang.reflect.Constructor;
import java.lang.reflect.InvocationTargetException;
import java.net.MalformedURLException;
import java.net.URL;
import java.net.URLClassLoader;
import java.nio.file.Path;
import java.util.List;
import java.util.concurrent.Callable;

/**
 * Joins an engine's jars, which are not on the plugin's class path, with our package that is
 * compiled against them. It sees only those, the JDK and the plugin's own classes, so that another
 * version of the engine among a user's plugin dependencies does no harm.
 */
final class BackendLoader extends URLClassLoader {
  private final ClassLoader plugin = BackendLoader.class.getClassLoader();
  private final String adapter;

  /** The adapter is the package of ours that this loader defines. */
  BackendLoader(String adapter, List<Path> jars) {
    super(urls(jars), ClassLoader.getPlatformClassLoader());
    this.adapter = adapter + ".";
  }

  private static URL[] urls(List<Path> jars) {
    URL[] urls = new URL[jars.size()];
    for (int i = 0; i < urls.length; i++) {
      try {
        urls[i] = jars.get(i).toUri().toURL();
      } catch (MalformedURLException e) {
        throw new UncheckedIOException(e);
      }
    }
    return urls;
  }

  @Override
  protected Class<?> findClass(String name) throws ClassNotFoundException {
    if (!name.startsWith(adapter)) {
      return name.startsWith("dev.packager.") ? plugin.loadClass(name) : super.findClass(name);
    }
    try (InputStream in = plugin.getResourceAsStream(name.replace('.', '/') + ".class")) {
      if (in == null) {
        throw new ClassNotFoundException(name);
      }
      byte[] bytes = in.readAllBytes();
      return defineClass(name, bytes, 0, bytes.length);
    } catch (IOException e) {
      throw new ClassNotFoundException(name, e);
    }
  }

  /** Calls the one public constructor of a class in the adapter, on the engine's own thread. */
  Callable<Backend> constructor(String simpleName, Object... arguments) {
    return () -> {
      Thread.currentThread().setContextClassLoader(this);
      Constructor<?> constructor = loadClass(adapter + simpleName).getConstructors()[0];
      try {
        return (Backend) constructor.newInstance(arguments);
      } catch (InvocationTargetException e) {
        throw e.getCause() instanceof RuntimeException failure ? failure : e;
      }
    };
  }
}

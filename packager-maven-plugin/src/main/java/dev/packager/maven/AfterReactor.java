package dev.packager.maven;

import static java.util.Objects.requireNonNull;

import dev.packager.model.Log;
import dev.packager.model.PackagerException;
import dev.packager.publish.Deployment;
import dev.packager.publish.Publisher;
import java.lang.reflect.InvocationHandler;
import java.lang.reflect.InvocationTargetException;
import java.lang.reflect.Method;
import java.lang.reflect.Proxy;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.concurrent.Callable;
import java.util.concurrent.CopyOnWriteArrayList;
import org.apache.maven.execution.AbstractExecutionListener;
import org.apache.maven.execution.ExecutionListener;
import org.apache.maven.execution.MavenExecutionRequest;
import org.apache.maven.execution.MavenSession;
import org.jspecify.annotations.Nullable;

/**
 * Holds deployments back until every module has been built, and drops them if any failed.
 *
 * <p>It listens for the end of the session, because no mojo can know that it is the last: modules
 * run in parallel, and the last may not use this plugin. Maven tells a lifecycle participant too,
 * but only in a project with extensions, and only after it has reported success.
 *
 * <p>Modules may each have their own copy of the plugin's classes. So the queue holds only types of
 * the JDK, and the first module's copy works through it.
 */
final class AfterReactor implements InvocationHandler {
  private static final String QUEUE = "dev.packager.deployments.1";

  private final MavenSession session;
  private final ExecutionListener next;
  private final List<Object> queue;
  private final Log log;

  private AfterReactor(MavenSession session, ExecutionListener next, List<Object> queue, Log log) {
    this.session = session;
    this.next = next;
    this.queue = queue;
    this.log = log;
  }

  static void publish(MavenSession session, Deployment deployment, Log log) {
    queue(session, log).add(deployment.toMap());
    if (session.getProjects().size() > 1) {
      log.info("Waiting for all modules to succeed before the branch is changed");
    }
  }

  /**
   * Adds a step to follow the push. A repeated push is harmless, so if the step fails, the whole
   * build can be run again.
   */
  static void afterPublishing(MavenSession session, Callable<?> step, Log log) {
    queue(session, log).add(step);
  }

  @SuppressWarnings("unchecked")
  private static List<Object> queue(MavenSession session, Log log) {
    MavenExecutionRequest request = session.getRequest();
    synchronized (request) {
      List<Object> queue = (List<Object>) request.getData().get(QUEUE);
      if (queue == null) {
        queue = new CopyOnWriteArrayList<>();
        request.getData().put(QUEUE, queue);
        ExecutionListener next =
            Objects.requireNonNullElse(
                request.getExecutionListener(), new AbstractExecutionListener());
        // A proxy also passes on the events that a later Maven adds.
        request.setExecutionListener(
            (ExecutionListener)
                Proxy.newProxyInstance(
                    ExecutionListener.class.getClassLoader(),
                    new Class<?>[] {ExecutionListener.class},
                    new AfterReactor(session, next, queue, log)));
      }
      return queue;
    }
  }

  @Override
  public @Nullable Object invoke(Object proxy, Method method, Object[] arguments) throws Throwable {
    if (method.getName().equals("sessionEnded")) {
      finish();
    }
    try {
      return method.invoke(next, arguments);
    } catch (InvocationTargetException e) {
      throw requireNonNull(e.getCause());
    }
  }

  private void finish() {
    log.info("");
    if (session.getResult().hasExceptions()) {
      log.warn("Packager published nothing, because the build failed");
      return;
    }
    List<Deployment> deployments = new ArrayList<>();
    for (Object item : queue) {
      if (item instanceof Map<?, ?> map) {
        deployments.add(Deployment.fromMap(map));
      }
    }
    try {
      Publisher.publish(deployments, log);
      for (Object item : queue) {
        if (item instanceof Callable<?> step) {
          step.call();
        }
      }
    } catch (PackagerException e) {
      session.getResult().addException(Failures.of(e, log));
    } catch (Exception e) {
      session.getResult().addException(e);
    }
  }
}

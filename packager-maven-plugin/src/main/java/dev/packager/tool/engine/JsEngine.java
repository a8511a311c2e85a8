package dev.packager.tool.engine;

import org.jspecify.annotations.Nullable;

/**
 * A JavaScript realm with the language's own globals and nothing else: no files, no network, no
 * Java. It serves one thread at a time. After a {@link JsException} that {@linkplain
 * JsException#stopped() stopped} it, it can only be closed.
 */
public interface JsEngine extends AutoCloseable {
  /** Runs a script in sloppy mode; {@code name} appears in stack traces. */
  void evaluate(String name, String script);

  /** Like {@link #evaluate}, for a library of our own: a short time limit does not apply. */
  default void load(String name, String script) {
    evaluate(name, script);
  }

  /**
   * Calls a global function, and then all pending promise jobs.
   *
   * @return the result as a string; for a promise, its value; empty for null and undefined
   * @throws JsException if it throws, rejects, or passes a limit
   */
  String call(String function, String... arguments);

  /**
   * Adds a global function of one string. The callback runs on the thread that is waiting in {@link
   * #call} or {@link #evaluate}, and what it throws is thrown from there.
   */
  void define(String name, Callback callback);

  /**
   * From now on, when a {@link #call} ends, passes to this global function the reason of each
   * rejected promise that still has no handler.
   */
  void reportRejectionsTo(String function);

  @Override
  void close();

  /** Java code that scripts may call. */
  @FunctionalInterface
  interface Callback {
    @Nullable String apply(String argument);
  }
}

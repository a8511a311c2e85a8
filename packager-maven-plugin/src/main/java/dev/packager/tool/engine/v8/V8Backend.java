package dev.packager.tool.engine.v8;

import com.caoccao.javet.enums.JavetPromiseRejectEvent;
import com.caoccao.javet.exceptions.JavetException;
import com.caoccao.javet.interop.V8Runtime;
import com.caoccao.javet.interop.callback.IJavetDirectCallable;
import com.caoccao.javet.interop.callback.JavetCallbackContext;
import com.caoccao.javet.interop.callback.JavetCallbackType;
import com.caoccao.javet.values.V8Value;
import com.caoccao.javet.values.reference.V8ValuePromise;
import dev.packager.tool.engine.Backend;
import dev.packager.tool.engine.JsException;
import java.nio.channels.FileLock;
import java.nio.file.Path;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Deque;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** V8, through Javet. Only strings cross, so scripts reach no Java object. */
public final class V8Backend implements Backend {
  private final V8Runtime runtime;
  private final List<JavetCallbackContext> callbacks = new ArrayList<>();
  private final Deque<V8ValuePromise> rejected = new ArrayDeque<>();
  private String rejectionHandler = "";
  private volatile boolean exhausted;

  public V8Backend(Path libraryFolder, FileLock claim) throws JavetException {
    runtime = NativeLibrary.host(libraryFolder, claim).createV8Runtime();
    // V8 ends the whole process when its heap is full, so stop the script and give it room to stop.
    runtime.setNearHeapLimitCallback(
        (current, initial) -> {
          exhausted = true;
          runtime.terminateExecution();
          return current * 2;
        });
  }

  @Override
  public void evaluate(String name, String script) {
    try {
      runtime.getExecutor(script).setResourceName(name).executeVoid();
    } catch (JavetException e) {
      throw failure(e);
    }
  }

  @Override
  public String call(String function, String... arguments) {
    try (V8Value result = runtime.getGlobalObject().invoke(function, (Object[]) arguments)) {
      reportRejections();
      if (!(result instanceof V8ValuePromise promise)) {
        return text(result);
      } else if (promise.isPending()) {
        throw exhausted ? JsException.outOfMemory() : JsException.neverSettles();
      }
      try (V8Value outcome = promise.getResult()) {
        if (promise.isRejected()) {
          throw new JsException(text(outcome), false);
        }
        return text(outcome);
      }
    } catch (JavetException e) {
      throw failure(e);
    }
  }

  private static String text(@Nullable V8Value value) {
    return value == null || value.isNullOrUndefined() ? "" : value.toString();
  }

  private JsException failure(JavetException cause) {
    return exhausted
        ? JsException.outOfMemory()
        : new JsException(String.valueOf(cause.getMessage()), false);
  }

  @Override
  public void define(String name, Callback callback) {
    IJavetDirectCallable.NoThisAndResult<JavetException> function =
        values -> {
          String result =
              callback.apply(values == null || values.length == 0 ? "" : text(values[0]));
          return result == null ? runtime.createV8ValueNull() : runtime.createV8ValueString(result);
        };
    try {
      JavetCallbackContext context =
          new JavetCallbackContext(name, JavetCallbackType.DirectCallNoThisAndResult, function);
      runtime.getGlobalObject().bindFunction(context);
      callbacks.add(context);
    } catch (JavetException e) {
      throw failure(e);
    }
  }

  @Override
  public void reportRejectionsTo(String function) {
    rejectionHandler = function;
    runtime.setPromiseRejectCallback(
        (event, promise, reason) -> {
          if (event == JavetPromiseRejectEvent.PromiseRejectWithNoHandler) {
            try {
              rejected.add(promise.toClone());
            } catch (JavetException e) {
              throw failure(e);
            }
          }
        });
  }

  private void reportRejections() throws JavetException {
    while (!rejected.isEmpty()) {
      try (V8ValuePromise promise = rejected.remove();
          V8Value reason = promise.getResult()) {
        if (!promise.hasHandler()) {
          runtime.getGlobalObject().invokeVoid(rejectionHandler, reason);
        }
      }
    }
  }

  @Override
  public void interrupt() {
    runtime.terminateExecution();
  }

  @Override
  public void close() {
    try {
      // Javet would otherwise warn on the console of each callback that is still bound.
      for (JavetCallbackContext callback : callbacks) {
        runtime.removeCallbackContext(callback.getHandle());
      }
      for (V8ValuePromise promise : rejected) {
        promise.close();
      }
      runtime.close();
    } catch (JavetException e) {
      throw failure(e);
    }
  }
}

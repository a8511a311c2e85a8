package dev.packager.tool.engine.graal;

import dev.packager.tool.engine.Backend;
import dev.packager.tool.engine.JsException;
import java.io.OutputStream;
import java.util.ArrayList;
import java.util.List;
import org.graalvm.polyglot.Context;
import org.graalvm.polyglot.PolyglotException;
import org.graalvm.polyglot.Source;
import org.graalvm.polyglot.Value;
import org.graalvm.polyglot.proxy.ProxyExecutable;

/** GraalJS as an interpreter in pure Java. Its default context grants no access to the host. */
public final class GraalBackend implements Backend {
  private final Context context;
  private final Value globals;
  private final Value setRejectionHandler;

  public GraalBackend() {
    Context.Builder builder =
        Context.newBuilder("js")
            .allowExperimentalOptions(true)
            .option("engine.WarnInterpreterOnly", "false")
            .option("js.unhandled-rejections", "handler")
            .logHandler(OutputStream.nullOutputStream())
            .out(OutputStream.nullOutputStream())
            .err(OutputStream.nullOutputStream());
    // V8 has none of these globals.
    for (String extra : List.of("load", "print", "polyglot-builtin", "java-package-globals")) {
      builder.option("js." + extra, "false");
    }
    context = builder.build();
    globals = context.getBindings("js");
    setRejectionHandler =
        globals.getMember("Graal").getMember("setUnhandledPromiseRejectionHandler");
    globals.removeMember("Graal");
  }

  @Override
  public void evaluate(String name, String script) {
    try {
      context.eval(Source.newBuilder("js", script, name).buildLiteral());
    } catch (PolyglotException e) {
      throw failure(e);
    }
  }

  @Override
  public String call(String function, String... arguments) {
    try {
      Value callee = globals.getMember(function);
      if (callee == null || !callee.canExecute()) {
        throw new JsException("TypeError: " + function + " is not a function", false);
      }
      Value result = callee.execute((Object[]) arguments);
      return !result.isString() && result.canInvokeMember("then") ? settle(result) : text(result);
    } catch (PolyglotException e) {
      throw failure(e);
    }
  }

  private static String settle(Value promise) {
    List<String> fulfilled = new ArrayList<>();
    List<String> rejected = new ArrayList<>();
    promise.invokeMember(
        "then",
        (ProxyExecutable) values -> fulfilled.add(text(values[0])),
        (ProxyExecutable) values -> rejected.add(text(values[0])));
    if (fulfilled.isEmpty()) {
      throw rejected.isEmpty()
          ? JsException.neverSettles()
          : new JsException(rejected.get(0), false);
    }
    return fulfilled.get(0);
  }

  private static String text(Value value) {
    return value.isNull() ? "" : value.isString() ? value.asString() : value.toString();
  }

  private static JsException failure(PolyglotException cause) {
    return cause.isResourceExhausted() && !cause.isGuestException()
        ? JsException.outOfMemory()
        : new JsException(String.valueOf(cause.getMessage()), false);
  }

  @Override
  public void define(String name, Callback callback) {
    globals.putMember(
        name,
        (ProxyExecutable) values -> callback.apply(values.length == 0 ? "" : text(values[0])));
  }

  @Override
  public void reportRejectionsTo(String function) {
    setRejectionHandler.execute(globals.getMember(function));
  }

  @Override
  public void interrupt() {
    context.close(true);
  }

  @Override
  public void close() {
    context.close(true);
  }
}

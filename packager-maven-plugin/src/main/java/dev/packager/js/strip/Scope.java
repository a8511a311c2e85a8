package dev.packager.js.strip;

import static dev.packager.js.strip.DeclinedException.unless;

import java.util.HashMap;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/** The names that one block, function or class declares. Private names start with their hash. */
final class Scope {
  /** What a scope belongs to. */
  enum Kind {
    /** The module, a function or a static block: where {@code var} stops. */
    BODY,
    /** Parameters, which the body inside may not declare again. */
    PARAMETERS,
    BLOCK
  }

  /** How a name was declared. */
  enum Binding {
    VAR,
    LET,
    /** Anything that cannot be assigned to. */
    CONST
  }

  final @Nullable Scope parent;
  final Kind kind;
  private final Map<String, Binding> names = new HashMap<>(4);

  Scope(@Nullable Scope parent, Kind kind) {
    this.parent = parent;
    this.kind = kind;
  }

  /** Declines a name that is declared twice, unless both times with {@code var}. */
  void declare(String name, Binding binding) {
    Binding earlier = names.put(name, binding);
    unless(earlier == null || (earlier == Binding.VAR && binding == Binding.VAR));
    if (parent == null) {
      // These are for the code that we put above the module.
      unless(!name.startsWith("__") && !name.equals("Object"));
    } else if (binding == Binding.VAR && kind != Kind.BODY) {
      parent.declare(name, binding);
    } else {
      unless(parent.kind != Kind.PARAMETERS || !parent.names.containsKey(name));
    }
  }

  /** The nearest scope that declares the name, or null. */
  @Nullable Scope find(String name) {
    Scope scope = this;
    while (scope != null && !scope.names.containsKey(name)) {
      scope = scope.parent;
    }
    return scope;
  }

  boolean isConstant(String name) {
    return names.get(name) == Binding.CONST;
  }
}

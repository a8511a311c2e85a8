package dev.packager.tool.engine;

/**
 * One make of engine, with no time limit of its own. It is public because its implementations live
 * in another class loader.
 */
public interface Backend extends JsEngine {
  /** Ends the running script. The only method that another thread may call. */
  void interrupt();
}

/**
 * The browser build of Stylus has a file system that holds only its built-in functions. This hands
 * every other path to `stylusFiles` in stylus.ts.
 * @param {string} script
 */
export default function patch(script) {
  /** @type {[string, string][]} */
  const changes = [
    ["?[e]:[];function notImplemented", "?[e]:stylusFiles.glob(e);function notImplemented"],
    ["{mtime:0}:notImplemented()", "{mtime:0}:stylusFiles.stat(e)"],
    ['":notImplemented()', '":stylusFiles.read(e)'],
  ];
  return changes.reduce((text, [before, after]) => {
    if (text.split(before).length != 2) throw Error(`Stylus no longer has one ${before}`);
    return text.replace(before, after);
  }, script);
}

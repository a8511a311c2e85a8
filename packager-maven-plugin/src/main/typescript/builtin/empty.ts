// Takes the place of a file that a library's "browser" field turns off.
export = {};

// Comments and other strings match too, so that a "url(" inside them is left alone.
const REFERENCE = /\/\*[^]*?\*\/|(url\(\s*|@import\s*)?(["'])((?:\\.|.)*?)\2|(url\(\s*)([^\s)]+)/gi;

/** Adds a style sheet to the page, with its URLs still relative to where it came from. */
export const applyCss = (css: string, url: string) => {
  const style = document.createElement("style");
  style.append(
    css.replace(REFERENCE, (match, before, _, quoted, opening = before, path = quoted) =>
      opening && !/^(#|\w+:|$)/.test(path) ? `${opening}"${new URL(path, url)}"` : match,
    ),
  );
  return document.head.appendChild(style);
};

/** A new element at each call, as an .html module of a package gives. */
export const firstElement = (html: string) => {
  const template = document.createElement("template");
  template.innerHTML = html;
  return document.importNode(template.content, true).firstElementChild;
};

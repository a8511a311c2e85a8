/** Applies a style sheet to the page, if there is one, and returns the CSS. */
export = (css: string): string => {
  if (typeof document != "undefined") {
    document.head.appendChild(document.createElement("style")).textContent = css;
  }
  return css;
};

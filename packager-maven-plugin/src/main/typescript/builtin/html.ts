/** An HTML file as a module: a function that returns a new copy of its first element. */
export = (html: string) => (): Element | null => {
  // Unlike a div, a template can hold a table row.
  const template = document.createElement("template");
  template.innerHTML = html;
  return document.importNode(template.content, true).firstElementChild;
};

// What the server tells the page. PageController fills these in; packager:serve does not.
const stage = document.querySelector<HTMLMetaElement>("meta[name=stage]")?.content ?? "{stage}";

export const settings = {
  /** The server's context path, with a slash at each end. */
  basePath: document.querySelector("base")?.getAttribute("href") ?? "/",
  stage: stage == "{stage}" ? "development" : stage,
};

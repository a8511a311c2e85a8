/** Tells the visitor why the page is empty. */
export function sayFailed(what: string) {
  const message = document.body.appendChild(document.createElement("p"));
  message.role = "alert";
  message.textContent = "This page could not load " + what;
}

// Loaded ahead of Playwright's driver, which has no option to stay off service workers.
//
// Chromium stops an outgoing worker only once it has answered its requests, unless a debugger is
// attached to it (ServiceWorkerVersion::OnRequestTermination). Then a reload that meets an update
// can lose its request and never finish. Tests must see the workers that visitors get.
const filter = [
  ...["service_worker", "browser", "tab"].map((type) => ({ type, exclude: true })),
  {},
];
const { stringify } = JSON;

JSON.stringify = (value, ...rest) =>
  stringify(
    value?.method == "Target.setAutoAttach"
      ? { ...value, params: { ...value.params, filter } }
      : value,
    ...rest,
  );

// Loaded ahead of Playwright's driver, for two things that it has no option for.
import processes from "node:child_process";

// Each new window would load two pages for its address bar, a third of a small test's time. A second
// --disable-features would replace Playwright's own.
const { spawn } = processes;
const addFeatures = (argument) =>
  argument.replace(/^--disable-features=/, "$&WebUIOmniboxPopup,WebUIOmniboxAimPopup,");

processes.spawn = (command, args, ...rest) => spawn(command, args.map(addFeatures), ...rest);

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

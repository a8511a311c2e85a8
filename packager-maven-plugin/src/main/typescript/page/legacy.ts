// Hides or supplies the globals in which today's browsers differ from those of 2014.
// It refers to nothing outside itself, because a demo's frame gets a copy of its text.

export function makeLegacy() {
  // Packages take a global of this name for their own library, and bring that only if there is none.
  const observable: unknown = Reflect.get(globalThis, "Observable");
  if (/\[native code\]/.test(String(observable))) Reflect.deleteProperty(globalThis, "Observable");

  const idle = () => {};
  const states = "UNCACHED IDLE CHECKING DOWNLOADING UPDATEREADY OBSOLETE".split(" ");
  const templates: Record<string, (model: unknown) => Node> = {};
  const supplied = {
    // As it was on a page without a manifest: it never has an update.
    applicationCache: Object.assign(
      new EventTarget(),
      Object.fromEntries(states.map((name, status) => [name, status])),
      { status: 0, update: idle, abort: idle, swapCache: idle },
    ),
    webkitAudioContext: globalThis.AudioContext,
    webkitOfflineAudioContext: globalThis.OfflineAudioContext,
    // The older Haml's templates by name, for a page that no longer loads that library.
    HAMLjr: {
      templates,
      render(name: string, model: unknown) {
        const template = this.templates[name] ?? this.templates["templates/" + name];
        if (!template) throw Error(`HAMLjr.templates has no ${name}`);
        return template(model);
      },
    },
  };
  for (const [name, value] of Object.entries(supplied)) {
    if (!(name in globalThis)) Reflect.set(globalThis, name, value);
  }
}

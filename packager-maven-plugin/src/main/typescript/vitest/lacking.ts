/** Stands for a part of Vitest or Jest that we do not have. */
export const lacking = (name: string) =>
  function (): never {
    throw Error(
      `Packager lacks ${name}. Rewrite this test, or leave its file out with -Dtest='!name'.`,
    );
  };

/** The object, in which any other name is {@link lacking}. */
export const orLacking = <T extends object>(owner: string, known: T) =>
  new Proxy(known, {
    get: (target, name) =>
      name in target || typeof name == "symbol" || /^(then|_)/.test(name)
        ? Reflect.get(target, name)
        : lacking(`${owner}.${name}`),
  });

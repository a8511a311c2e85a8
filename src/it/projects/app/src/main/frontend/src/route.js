/* global __COUNT__ */
const { BASE_URL, MODE, VITE_VERSION } = import.meta.env;

export const describe = () =>
  [BASE_URL, location.pathname.slice(BASE_URL.length), MODE, VITE_VERSION, __COUNT__ + 1].join(" ");

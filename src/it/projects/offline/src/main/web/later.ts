export const text = ", first chunk";

/** A URL of the page's own origin for a data URL, which `<use>` and workers will not take. */
export = (data: string): string => {
  if (typeof Blob == "undefined" || !URL.createObjectURL) return data;
  const [, type, base64] = /^data:(.*?);base64,(.*)/.exec(data)!;
  const bytes = Uint8Array.from(atob(base64!), (character) => character.charCodeAt(0));
  return URL.createObjectURL(new Blob([bytes], { type }));
};

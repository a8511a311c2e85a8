/** Answers a Range request from a whole file. Media elements cannot seek without it. */
export async function slice(request: Request, whole: Response) {
  const [, first, last] = /^bytes=(\d*)-(\d*)$/.exec(request.headers.get("range") ?? "") ?? [];
  // HTTP lets a server ignore a range that it does not understand.
  if (!first && !last) return whole;
  const body = await whole.blob();
  const start = first ? Number(first) : Math.max(0, body.size - Number(last));
  const end = first && last ? Math.min(Number(last) + 1, body.size) : body.size;
  if (start >= end) {
    return new Response(null, {
      status: 416,
      headers: { "content-range": "bytes */" + body.size },
    });
  }
  const headers = new Headers(whole.headers);
  headers.set("content-range", `bytes ${start}-${end - 1}/${body.size}`);
  headers.set("content-length", String(end - start));
  return new Response(body.slice(start, end), { status: 206, headers });
}

// dist/site on a plain static server, under a sub-path.
import { readFile } from "node:fs/promises";
import { createServer } from "node:http";
import { extname } from "node:path";
import { fileURLToPath } from "node:url";

const BASE = "/courses/logic/";
const TYPES = {
  ".html": "text/html",
  ".js": "text/javascript",
  ".css": "text/css",
  ".svg": "image/svg+xml",
  ".xz": "application/x-xz",
};

export const fromRoot = (path) => fileURLToPath(new URL(`../../../${path}`, import.meta.url));

export async function serveSite() {
  /** Files to serve in place of, or beside, the built ones. */
  const replaced = new Map();
  /** Every body that was sent. */
  const sent = [];
  const server = createServer(async (request, response) => {
    const { pathname } = new URL(request.url, "http://localhost");
    const name = pathname.slice(BASE.length) || "index.html";
    const body = replaced.get(name) ?? (await readFile(fromRoot(`dist/site/${name}`)).catch(() => undefined));
    if (!pathname.startsWith(BASE) || !body) return response.writeHead(404).end();
    sent.push({ name, body });
    // As GitHub Pages does.
    response.writeHead(200, { "content-type": TYPES[extname(name)], "cache-control": "max-age=600" }).end(body);
  });
  await new Promise((resolve) => server.listen(0, "127.0.0.1", resolve));
  function close() {
    server.close();
    server.closeAllConnections();
  }
  return { url: `http://127.0.0.1:${server.address().port}${BASE}`, replaced, sent, close };
}

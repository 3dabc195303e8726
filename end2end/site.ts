// Serves a built site from a sub-path, compressed, as GitHub Pages does.
import { existsSync, readFileSync } from "node:fs";
import { createServer, type ServerResponse } from "node:http";
import type { AddressInfo } from "node:net";
import { basename, extname, join } from "node:path";
import { gzipSync } from "node:zlib";

export const DIST: string = process.env.BOOSTLIGHT_DIST ?? join(import.meta.dirname, "..", "dist");
const PATH = "/someone/boostlight/";
const TYPES: Record<string, string> = {
  ".html": "text/html; charset=utf-8",
  ".js": "text/javascript",
  ".css": "text/css",
  ".png": "image/png",
  ".svg": "image/svg+xml",
  ".wasm": "application/wasm",
};

export interface Site {
  url: string;
  /** The folder that is served; changing it is a new deployment. */
  folder: string;
  /** Answers for a file in place of the server, and then returns true. */
  intercept?: (file: string, response: ServerResponse) => boolean;
  close(): Promise<void>;
}

const compressed = new Map<string, Buffer>();

export async function serve(folder: string = DIST): Promise<Site> {
  const server = createServer((request, response) => {
    const path = new URL(request.url ?? "/", "http://localhost").pathname;
    const file = join(site.folder, path === PATH ? "index.html" : path.slice(PATH.length));
    response.setHeader("Access-Control-Allow-Origin", "*");
    if (site.intercept?.(basename(file), response)) return;
    if (!path.startsWith(PATH) || !existsSync(file)) {
      response.writeHead(404).end();
      return;
    }
    const body = compressed.get(file) ?? gzipSync(readFileSync(file));
    compressed.set(file, body);
    const headers = { "Content-Type": TYPES[extname(file)] ?? "text/plain", "Content-Encoding": "gzip", "Cache-Control": "max-age=600" };
    response.writeHead(200, headers).end(body);
  });
  await new Promise<void>((resolve) => server.listen(0, "127.0.0.1", resolve));
  const site: Site = {
    url: `http://127.0.0.1:${(server.address() as AddressInfo).port}${PATH}`,
    folder,
    close: () => new Promise((resolve) => server.close(() => resolve()).closeAllConnections()),
  };
  return site;
}

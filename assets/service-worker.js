// Keeps one whole version of the app for use offline. The page's files have their content's hash in
// their names, so versions cannot mix.

const worker = /** @type {ServiceWorkerGlobalScope} */ (/** @type {unknown} */ (self));
const PAGE = worker.registration.scope;
const PREFIX = `boostlight ${PAGE} `;
const PICTURES = ["panel", "board", "first-design-findings", "first-design-unplugged"].map((name) => `manual/${name}.png`);
const PATIENCE_MS = 3000;

/**
 * Stores a page's files and then the page, and only then drops the other versions.
 * @param {Response} page
 * @returns {Promise<void>}
 */
async function keep(page) {
  const html = await page.clone().text();
  const files = [...new Set(html.match(/[\w-]+-[0-9a-f]{8,}(?:_bg)?\.(?:js|wasm|css|svg)/g))].sort();
  const name = PREFIX + files.join(" ");
  if (!page.ok || page.redirected || files.length === 0 || (await caches.match(PAGE, { cacheName: name }))) return;
  const cache = await caches.open(name);
  const fresh = PICTURES.map((file) => new Request(new URL(file, PAGE), { cache: "no-cache" }));
  await cache.addAll([...files.map((file) => new URL(file, PAGE).href), ...fresh]);
  await cache.put(PAGE, page);
  const others = (await caches.keys()).filter((other) => other.startsWith(PREFIX) && other !== name);
  await Promise.all(others.map((other) => caches.delete(other)));
}

/**
 * A navigation cannot be answered with a response that was redirected, so the browser gets the redirect itself.
 * @returns {Promise<Response>}
 */
function fetchPage() {
  return fetch(PAGE, { cache: "no-cache", redirect: "manual" });
}

/**
 * The network's answer if it is good and comes in time, else the stored one.
 * @param {Promise<Response>} fresh
 * @param {Response} stored
 * @returns {Promise<Response>}
 */
function orStored(fresh, stored) {
  /** @type {Promise<Response>} */
  const late = new Promise((resolve) => setTimeout(resolve, PATIENCE_MS, stored));
  const whole = fresh.then(async (response) => {
    if (response.type === "opaqueredirect") return response;
    // The body can stall too.
    await response.clone().arrayBuffer();
    return response.ok ? response : stored;
  });
  return Promise.race([whole, late]).catch(() => stored);
}

/**
 * @param {FetchEvent} event
 * @returns {Promise<Response>}
 */
async function page(event) {
  const fresh = fetchPage();
  event.waitUntil(fresh.then((response) => keep(response.clone())).catch(() => undefined));
  const stored = await caches.match(PAGE);
  if (!stored) return fresh;
  // An earlier service worker may have stored a redirected page.
  return orStored(fresh, stored.redirected ? new Response(stored.body, stored) : stored);
}

// It must take over even if nothing can be stored, as when the site has moved.
worker.addEventListener("install", (event) => {
  event.waitUntil(fetchPage().then(keep).catch(() => undefined).then(() => worker.skipWaiting()));
});

worker.addEventListener("activate", (event) => event.waitUntil(worker.clients.claim()));

worker.addEventListener("fetch", (event) => {
  const { request } = event;
  const path = request.url.split(/[?#]/)[0];
  if (request.mode === "navigate" && (path === PAGE || path === `${PAGE}index.html`)) {
    event.respondWith(page(event));
  } else if (request.method === "GET" && request.mode !== "navigate") {
    event.respondWith(caches.match(request, { ignoreVary: true, ignoreSearch: true }).then((stored) => stored ?? fetch(request)));
  }
});

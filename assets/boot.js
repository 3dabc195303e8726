// Starts the WebAssembly module, in the page and in each of its workers.

/** @typedef {{ default: (options: { module_or_path: string | WebAssembly.Module }) => Promise<unknown> }} Glue */

/**
 * @param {string} glue
 * @param {string | WebAssembly.Module} wasm
 * @returns {Promise<void>}
 */
async function start(glue, wasm) {
  /** @type {Glue} */
  const module = await import(glue);
  await module.default({ module_or_path: wasm });
}

/** @param {MessageEvent<[string, WebAssembly.Module]>} event */
function startWorker({ data: [glue, wasm] }) {
  // An error event could overtake the text of a panic. As a reply, it comes after that text.
  self.onerror = (cause) => {
    self.postMessage([0, 0, `A background worker stopped: ${String(cause)}`]);
    return true;
  };
  // Requests that come before the module is ready are handed to it afterwards.
  /** @type {unknown[]} */
  const early = [];
  self.onmessage = (event) => early.push(event.data);
  start(glue, wasm).then(() => {
    for (const data of early) self.dispatchEvent(new MessageEvent("message", { data }));
  }, reportError);
}

/** @param {string} link */
function showLink(link) {
  document.getElementById("crash-link")?.replaceChildren(link);
  document.getElementById("crash-link")?.setAttribute("href", link);
}

function followAddress() {
  setTimeout(() => showLink(location.href), 200);
}

/**
 * @param {string} cause
 * @param {string} link
 */
function showFault(cause, link) {
  document.getElementById("loading")?.remove();
  document.getElementById("crash-cause")?.replaceChildren(cause);
  document.getElementById("crash")?.removeAttribute("hidden");
  showLink(link);
  // The form outlives a failed worker, and the link follows it.
  for (const edit of ["input", "change", "click"]) window.addEventListener(edit, followAddress);
  history.replaceState(history.state, "", link);
}

function startPage() {
  document.getElementById("crash-reload")?.addEventListener("click", () => location.reload());
  Object.assign(window, { boostlightFault: showFault });
  const meta = document.querySelector('meta[name="boostlight-module"]');
  const address = (/** @type {string} */ attribute) => new URL(meta?.getAttribute(attribute) ?? "", location.href).href;
  const failed = (/** @type {unknown} */ error) => showFault(`It could not be loaded: ${String(error)}`, location.href);
  const glue = address("content");
  const newWorker = () => new Worker(import.meta.url, { type: "module" });
  // The workers for the first waveform and the first verdict start up while the module is still on its way.
  const spare = [newWorker(), newWorker()];
  Object.assign(window, {
    boostlightWorker(/** @type {WebAssembly.Module} */ wasm) {
      const worker = spare.shift() ?? newWorker();
      worker.postMessage([glue, wasm]);
      return worker;
    },
  });
  // Without a service worker the page still works; it only needs the network each time.
  const keepOffline = () => navigator.serviceWorker?.register("service-worker.js").catch(() => undefined);
  // Storing the files waits until the first results are up.
  start(glue, address("data-wasm")).then(() => setTimeout(keepOffline, 700), failed);
}

if (typeof document === "undefined") self.onmessage = startWorker;
else startPage();

// Starts a WebAssembly module, in the page and in each worker. The page begins in a small module that
// holds the first screen, and hands over to the whole app when a deeper view is opened.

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

/** @param {MessageEvent<[string, string | WebAssembly.Module]>} event */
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

/**
 * Notes what is unfolded, scrolled and focused.
 * @returns {() => void} Does the same to a page that has been built anew.
 */
function keepPlace() {
  const folds = () => [...document.querySelectorAll(".form details")];
  const controls = () => [...document.querySelectorAll(".top :is(a, button), .form :is(button, summary), .views button")];
  const unfolded = folds().map((fold) => fold.hasAttribute("open"));
  const scrolled = ["html", ".form"].map((part) => ({ part, top: document.querySelector(part)?.scrollTop }));
  const active = document.activeElement ?? document.body;
  const [place, caret] = [controls().indexOf(active), active instanceof HTMLInputElement ? active.selectionStart : null];
  return () => {
    folds().forEach((fold, index) => fold.toggleAttribute("open", unfolded[index]));
    const again = document.getElementById(active.id) ?? controls()[place];
    if (again instanceof HTMLElement) again.focus({ preventScroll: true });
    if (again instanceof HTMLInputElement && caret !== null) again.setSelectionRange(caret, caret);
    for (const { part, top } of scrolled) document.querySelector(part)?.scrollTo({ top });
  };
}

function startPage() {
  document.getElementById("crash-reload")?.addEventListener("click", () => location.reload());
  Object.assign(window, { boostlightFault: showFault });
  const meta = document.querySelector('meta[name="boostlight-module"]');
  const address = (/** @type {string} */ attribute) => new URL(meta?.getAttribute(attribute) ?? "", location.href).href;
  const failed = (/** @type {unknown} */ error) => showFault(`It could not be loaded: ${String(error)}`, location.href);
  const first = address("content");
  const whole = (/** @type {string} */ build) => [".js", "_bg.wasm"].map((ending) => new URL(`boostlight-analyst${ending}?${build}&for=${first.split("/").pop()}`, first).href);
  let glue = first;
  const newWorker = () => new Worker(import.meta.url, { type: "module" });
  // A worker starts up while its module is still on its way.
  const spare = [newWorker()];
  Object.assign(window, {
    boostlightWorker(/** @type {WebAssembly.Module} */ wasm, /** @type {boolean} */ isAnalyst, /** @type {string} */ build) {
      const worker = spare.pop() ?? newWorker();
      worker.postMessage(isAnalyst && glue === first ? whole(build) : [glue, wasm]);
      return worker;
    },
    boostlightLoadWhole(/** @type {string} */ build, /** @type {() => unknown} */ leave) {
      if ("boostlightTakeOver" in window) return;
      const [wholeGlue, wasm] = whole(build);
      let restore = () => {};
      const boostlightTakeOver = (/** @type {string} */ ownBuild) => {
        if (ownBuild !== build) return showFault("A newer version has been deployed since this page was opened.", location.href);
        const state = leave();
        [glue, restore] = [wholeGlue, keepPlace()];
        document.querySelectorAll(".top, .workspace").forEach((part) => part.remove());
        return state;
      };
      Object.assign(window, { boostlightTakeOver });
      spare.push(newWorker());
      start(wholeGlue, wasm).then(() => restore(), failed);
    },
  });
  // Without a service worker the page still works; it only needs the network each time.
  const keepOffline = () => navigator.serviceWorker?.register("service-worker.js").catch(() => undefined);
  // Storing the files waits until the first results are up.
  start(first, address("data-wasm")).then(() => setTimeout(keepOffline, 700), failed);
}

if (typeof document === "undefined") self.onmessage = startWorker;
else startPage();

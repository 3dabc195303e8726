// A dropped folder arrives as one entry without content. This drops its files in its place, each named by its path.

/** One more than a board may have, so that the page can refuse it. */
const MOST_FILES = 50001;

/**
 * @param {FileSystemEntry} entry
 * @param {File[]} files
 * @returns {Promise<void>}
 */
async function collect(entry, files) {
  if (entry.name.startsWith(".") || files.length >= MOST_FILES) return;
  if (entry.isFile) {
    /** @type {File} */
    const file = await new Promise((resolve, reject) => /** @type {FileSystemFileEntry} */ (entry).file(resolve, reject));
    files.push(new File([file], entry.fullPath.slice(1)));
    return;
  }
  const reader = /** @type {FileSystemDirectoryEntry} */ (entry).createReader();
  for (;;) {
    /** @type {FileSystemEntry[]} */
    const some = await new Promise((resolve, reject) => reader.readEntries(resolve, reject));
    if (some.length === 0) return;
    await Promise.allSettled(some.map((child) => collect(child, files)));
  }
}

/** @param {DragEvent} event */
async function unfold(event) {
  const entries = [...(event.dataTransfer?.items ?? [])].flatMap((item) => item.webkitGetAsEntry() ?? []);
  if (!entries.some((entry) => entry.isDirectory)) return;
  event.preventDefault();
  event.stopImmediatePropagation();
  /** @type {File[]} */
  const files = [];
  await Promise.allSettled(entries.map((entry) => collect(entry, files)));
  const dataTransfer = new DataTransfer();
  for (const file of files) dataTransfer.items.add(file);
  dispatchEvent(new DragEvent("drop", { dataTransfer }));
}

addEventListener("drop", (event) => void unfold(event), true);

// What the page's controls need beyond their markup: a menu's place and arrow keys, room for a field's
// help, and a focus that outlasts the button that had it.

const CONTROLS = "button:enabled, a[href], summary, [role=button]";

/** @type {{ control: Element, ancestors: HTMLElement[] } | undefined} */
let held;

/** Gives the focus to the like of a control that has gone or is disabled, or else to what is left around it. */
function refocus() {
  if (!held) return;
  const { control, ancestors } = held;
  const isUsable = control.isConnected && !control.matches(":disabled");
  if (isUsable || (document.activeElement !== document.body && document.activeElement !== control)) return;
  const around = ancestors.find((ancestor) => ancestor.isConnected && ancestor.offsetParent);
  if (!around) return;
  const alike = [...around.querySelectorAll(CONTROLS)].find((other) => other.textContent === control.textContent);
  if (!alike && !around.hasAttribute("tabindex")) around.tabIndex = -1;
  (alike instanceof HTMLElement || alike instanceof SVGElement ? alike : around).focus({ preventScroll: true });
}

const changes = new MutationObserver(refocus);

/** @param {EventTarget | null} control */
function hold(control) {
  held = undefined;
  changes.disconnect();
  // While a field is typed in, nothing is watched.
  if (!(control instanceof Element) || control.matches("body, input, select, textarea")) return;
  const ancestors = [];
  for (let parent = control.parentElement; parent && parent !== document.body; parent = parent.parentElement) ancestors.push(parent);
  held = { control, ancestors };
  changes.observe(document.body, { childList: true, subtree: true, attributeFilter: ["disabled"] });
}

/** @param {Event} event */
function placeMenu({ target: menu }) {
  if (!(menu instanceof HTMLElement) || !menu.matches(".menu")) return;
  const opener = document.querySelector(`[popovertarget="${menu.id}"]`)?.getBoundingClientRect();
  if (!opener) return;
  const { clientWidth, clientHeight } = document.documentElement;
  const isAtRight = opener.left > clientWidth / 2;
  menu.style.inset = `${opener.bottom + 4}px ${isAtRight ? `${clientWidth - opener.right}px auto auto` : `auto auto ${opener.left}px`}`;
  menu.style.maxWidth = `${(isAtRight ? opener.right : clientWidth - opener.left) - 8}px`;
  menu.style.maxHeight = `${Math.max(clientHeight - opener.bottom - 12, 120)}px`;
}

/** @param {KeyboardEvent} event */
function stepThroughMenu(event) {
  const step = { ArrowDown: 1, ArrowUp: -1 }[event.key];
  const menu = step && document.querySelector(".menu:popover-open");
  if (!menu) return;
  event.preventDefault();
  const entries = [...menu.children];
  const at = entries.findIndex((entry) => entry === document.activeElement);
  const next = entries.at((Math.max(at, step > 0 ? -1 : 0) + step) % entries.length);
  if (next instanceof HTMLElement) next.focus();
}

/** @param {MouseEvent} event */
function closeMenu({ target }) {
  const menu = target instanceof Element && target.closest(".menu");
  if (menu instanceof HTMLElement) menu.hidePopover();
}

/**
 * The room stays until another field takes it, or a button would move away from under the finger that presses it.
 * @param {Event} event
 */
function makeRoomForHelp({ target }) {
  const field = target instanceof Element && target.closest(".field");
  const help = field && field.querySelector(".help");
  if (!(field instanceof HTMLElement && help instanceof HTMLElement) || !matchMedia("(max-width: 760px)").matches) return;
  const { top } = field.getBoundingClientRect();
  document.querySelector(".helped")?.classList.remove("helped");
  field.classList.add("helped");
  field.style.setProperty("--help-height", `${help.offsetHeight + 6}px`);
  scrollBy(0, field.getBoundingClientRect().top - top);
}

addEventListener("focusin", makeRoomForHelp);
addEventListener("focusin", ({ target }) => hold(target));
addEventListener("click", () => hold(document.activeElement), true);
addEventListener("click", closeMenu);
addEventListener("beforetoggle", placeMenu, true);
addEventListener("keydown", stepThroughMenu);

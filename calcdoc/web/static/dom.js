// Small pieces that every part of the page uses.
import { say } from "./words.js";

export const $ = (id) => document.getElementById(id);

export function element(tag, properties = {}, ...children) {
  const made = Object.assign(document.createElement(tag), properties);
  made.append(...children);
  return made;
}

// Replaces a list's children, and keeps the focus on the control with the same id.
export function refill(parent, children) {
  const focused = parent.contains(document.activeElement) && document.activeElement.id;
  parent.replaceChildren(...children);
  if (focused) $(focused)?.focus({ preventScroll: true });
}

export const badge = (target, status) => Object.assign(target, { className: `badge ${status}`, textContent: status ? say(status) : "" });

// One that is `passing` is about the job as it stands, and goes with the next change.
export function notify(lines, { good = false, action = null, passing = false } = {}) {
  $("notice").passing = passing;
  $("notice-lines").textContent = lines.join("\n");
  $("notice").hidden = !lines.length;
  $("notice").classList.toggle("good", good);
  Object.assign($("notice-action"), { hidden: !action, offer: action?.offer, textContent: action?.words ?? "", onclick: action?.run ?? null });
}

export const baseName = (name) => name.split(/[\\/]/).at(-1);

// The typeset report. The server sends a frame of keyed blocks; one whose key is unchanged stays as it is,
// and any other is empty until it has been typeset.
import { $, element } from "./dom.js";

const PAPER = 690; // px: the text's width, and a margin
const BATCH = 40;

export class Preview {
  constructor({ onValue }) {
    Object.assign(this, { html: new Map(), slots: [], spots: [], style: null, following: false, current: null });
    this.sheet = document.head.appendChild(element("style"));
    const [paper, page] = [$("paper"), $("working")];
    new ResizeObserver(() => paper.clientWidth && (page.style.zoom = Math.min(Math.max(paper.clientWidth / PAPER, 0.7), 1.35))).observe(paper);
    for (const type of ["wheel", "pointerdown", "keydown"]) paper.addEventListener(type, () => (this.following = false), { passive: true });
    page.addEventListener("click", (event) => {
      const [value, link] = [event.target.closest("[data-mark]"), event.target.closest("a")];
      if (link) {
        event.preventDefault();
        page.querySelector(`[id="${CSS.escape(link.hash.slice(1))}"]`)?.scrollIntoView();
      } else if (value) onValue(this.point(value), false);
    });
    paper.addEventListener("keydown", (event) => {
      const step = { ArrowRight: 1, ArrowLeft: -1 }[event.key];
      if (step) this.step(step);
      else if (event.key === "Enter" && event.target.dataset.mark) onValue(event.target.dataset.mark, true);
      else return;
      event.preventDefault();
    });
  }

  // What the server needs to choose the first blocks.
  get state() {
    return { have: [...this.html.keys()], in_sight: this.inSight(), style: this.style };
  }

  inSight() {
    const { top, bottom } = $("paper").getBoundingClientRect();
    const firstBelow = (edge) => {
      let [low, high] = [0, this.slots.length];
      while (low < high) {
        const middle = (low + high) >> 1;
        if (this.slots[middle].getBoundingClientRect().bottom < edge) low = middle + 1;
        else high = middle;
      }
      return low;
    };
    const [first, last] = [firstBelow(top), firstBelow(bottom)];
    return [first, last < this.slots.length ? last : Math.max(last, first + 12)];
  }

  show({ frame, blocks, spots, css, style }, lang) {
    if (css) this.sheet.textContent = `#working{${css}}`;
    Object.assign(this, { spots, style: style ?? this.style });
    Object.assign($("working"), { className: `${lang}-report`, lang: lang === "en" ? "en" : "ja" });
    if (frame !== this.frame) this.reframe(frame);
    this.fill(blocks);
  }

  // Nothing that stays is moved, since that would have it laid out again.
  reframe(frame) {
    const page = $("working");
    const heights = new Map(this.slots.map((slot) => [slot, slot.dataset.filled ? slot.offsetHeight : parseFloat(slot.style.height)]));
    const old = Map.groupBy(page.children, (child) => child.source);
    const fresh = [...element("template", { innerHTML: frame }).content.children]; // the server escapes all that a user typed
    const wanted = fresh.map((child) => old.get(child.outerHTML)?.shift() ?? Object.assign(child, { source: child.outerHTML }));
    for (const child of [...old.values()].flat()) child.remove();
    let next = page.firstElementChild;
    for (const child of wanted) {
      if (child === next) next = next.nextElementSibling;
      else page.insertBefore(child, next);
    }
    const [before, slots] = [this.slots, [...page.querySelectorAll("x-block")]];
    this.html = new Map(slots.map(({ dataset: { key } }) => [key, this.html.get(key)]).filter(([, html]) => html !== undefined));
    slots.forEach((slot, index) => heights.has(slot) || (slot.style.height = `${heights.get(before[index]) ?? 50}px`));
    Object.assign(this, { frame, slots });
  }

  fill(blocks) {
    for (const [key, html] of Object.entries(blocks)) this.html.set(key, html);
    for (const slot of this.slots.filter(({ dataset }) => !dataset.filled && this.html.has(dataset.key))) {
      slot.innerHTML = this.html.get(slot.dataset.key);
      slot.dataset.filled = "yes";
      slot.style.height = "";
    }
    if (this.following) this.reveal(this.line);
  }

  // The keys of blocks that are still empty, the nearest first.
  missing() {
    const [first, last] = this.inSight();
    const empty = this.slots.map((slot, index) => [slot, Math.max(first - index, index - last, 0)]).filter(([slot]) => !slot.dataset.filled);
    return empty.sort((a, b) => a[1] - b[1]).slice(0, BATCH).map(([slot]) => slot.dataset.key);
  }

  clear() {
    this.show({ frame: "", blocks: {}, spots: [] }, "en");
  }

  // Keeps a line's block in sight, until the user scrolls.
  follow(line) {
    Object.assign(this, { line, following: true });
    this.reveal(line);
  }

  reveal(line) {
    const slot = this.slots[this.spots.findLast(([start]) => start <= line)?.[1]];
    if (!slot) return;
    const [own, paper] = [slot.getBoundingClientRect(), $("paper").getBoundingClientRect()];
    if (own.top > paper.top || own.bottom < paper.bottom) slot.scrollIntoView({ block: "nearest" });
  }

  point(value) {
    for (const name of ["tabindex", "role"]) this.current?.removeAttribute(name);
    this.current = Object.assign(value, { tabIndex: -1, role: "button" });
    return value.dataset.mark;
  }

  step(by) {
    const values = [...$("working").querySelectorAll("[data-mark]")];
    const { top } = $("paper").getBoundingClientRect();
    const from = document.activeElement === this.current ? values.indexOf(this.current) : -1;
    const value = from < 0 ? values.find((each) => each.getBoundingClientRect().top >= top) : values[from + by];
    if (!value) return;
    this.point(value);
    value.focus();
  }
}

// The typeset report. The server sends a frame of keyed blocks; one whose key is unchanged stays as it is,
// and any other is empty until it has been typeset.
import { $, element } from "./dom.js";

const PAPER = 690; // px: the text's width, and a margin
const BATCH = 40;
const NEAR = 4; // blocks beyond those in sight
const FADE = 400; // ms
const LONG = 100; // blocks, beyond which the browser lays out only those in sight

export class Preview {
  constructor({ onValue }) {
    Object.assign(this, { html: new Map(), slots: [], spots: [], style: null, following: false, current: null });
    this.sheet = document.head.appendChild(element("style"));
    this.sizes = new ResizeObserver((entries) => entries.forEach(({ target, contentRect }) => (target.height = contentRect.height || target.height)));
    const [paper, page] = [$("paper"), $("working")];
    paper.addEventListener("scroll", () => this.inSight(), { passive: true });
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
    return { have: [...this.html.keys()], in_sight: this.seen, style: this.style };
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
    return (this.seen = [first, last < this.slots.length ? last : Math.max(last, first + 12)]);
  }

  show({ frame, blocks, spots, css, style }, lang) {
    this.setCurrent(true);
    if (css) this.sheet.textContent = `#working{${css}}`;
    Object.assign(this, { spots, style: style ?? this.style });
    if (lang !== this.lang) Object.assign($("working"), { className: `${(this.lang = lang)}-report`, lang: lang === "en" ? "en" : "ja" });
    if (frame !== this.frame) this.reframe(frame);
    this.fill(blocks);
  }

  // Until the answer to a change has come, the old page has no verdicts, and soon fades.
  setCurrent(isCurrent) {
    if (isCurrent === !this.fading) return;
    clearTimeout(this.fading);
    this.fading = isCurrent ? null : setTimeout(() => $("paper").classList.add("stale"), FADE);
    $("paper").classList.remove("stale");
    for (const verdict of this.slots.flatMap(({ verdicts }) => verdicts ?? [])) verdict.style.visibility = isCurrent ? "" : "hidden";
  }

  // Nothing that stays is moved, since that would have it laid out again.
  reframe(frame) {
    const page = $("working");
    const old = Map.groupBy(page.children, (child) => child.source);
    const fresh = [...element("template", { innerHTML: frame }).content.children]; // the server escapes all that a user typed
    const wanted = fresh.map((child) => {
      child.source = child.getAttribute("data-key") ?? child.outerHTML;
      return old.get(child.source)?.shift() ?? child;
    });
    for (const child of [...old.values()].flat()) child.remove();
    let next = page.firstElementChild;
    for (const child of wanted) {
      if (child === next) next = next.nextElementSibling;
      else page.insertBefore(child, next);
    }
    const [before, slots] = [this.slots, [...page.querySelectorAll("x-block")]];
    for (const slot of before) if (!slot.isConnected) this.sizes.unobserve(slot);
    slots.forEach((slot, index) => {
      if (slot.key) return;
      Object.assign(slot, { key: slot.getAttribute("data-key"), height: before[index]?.height ?? 50 });
      slot.style.height = `${slot.height}px`; // so that the page does not jump
    });
    this.html = new Map(slots.filter(({ key }) => this.html.has(key)).map(({ key }) => [key, this.html.get(key)]));
    $("paper").classList.toggle("long", slots.length > LONG);
    Object.assign(this, { frame, slots });
  }

  fill(blocks) {
    for (const [key, html] of Object.entries(blocks)) this.html.set(key, html);
    for (const slot of this.slots.filter(({ filled, key }) => !filled && this.html.has(key))) {
      Object.assign(slot, { innerHTML: this.html.get(slot.key), filled: true });
      slot.verdicts = [...slot.querySelectorAll("[data-verdict], .outcome, .limit_inside")];
      slot.toggleAttribute("data-filled");
      slot.style.height = "";
      this.sizes.observe(slot);
    }
    if (this.following) this.reveal(this.line);
  }

  // The keys of blocks that are still empty, the nearest first, and whether that one is about to be seen.
  missing() {
    const [first, last] = this.inSight();
    const empty = this.slots.map((slot, index) => [slot, Math.max(first - index, index - last, 0)]).filter(([slot]) => !slot.filled);
    empty.sort((a, b) => a[1] - b[1]);
    const near = empty.filter(([, distance]) => distance <= NEAR || this.slots.length <= LONG);
    return { keys: (near.length ? near : empty).slice(0, BATCH).map(([slot]) => slot.key), urgent: near.length > 0 };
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

// Has the job worked after each change. Only the answer to the newest request is ever shown.
import { applyEdits, request } from "./job/job.js";
import { ask } from "./server.js";

const RETRY = 1500; // ms
const REST = 500;

export class Exchange {
  // `view` says what is selected and in sight. `missing` and `fill` serve the preview's empty blocks.
  constructor(page) {
    Object.assign(this, { page, tab: crypto.randomUUID(), number: 0, editing: Promise.resolve(), composition: null });
    addEventListener("compositionstart", () => {
      this.stop();
      this.composition ??= new Promise((resolve) => addEventListener("compositionend", () => setTimeout(resolve), { once: true })).then(() => {
        this.composition = null;
        this.refresh();
      });
    });
  }

  stop() {
    this.number++;
    this.flight?.abort();
    clearTimeout(this.timer);
  }

  // Resolves once the job's texts hold every edit so far.
  settle(job) {
    return (this.editing = this.editing.catch(() => {}).then(() => job.edits.length && applyEdits(job).finally(() => this.page.edited(job))));
  }

  // What is far from sight waits until the typing has paused, or the page is scrolled.
  async complete(number, signal) {
    let rested = false;
    for (let wanted; (wanted = this.page.missing()).keys.length; ) {
      if (!wanted.urgent && !rested) {
        await new Promise((resolve) => {
          setTimeout(resolve, REST);
          addEventListener("wheel", resolve, { once: true, passive: true, signal });
        });
        rested = true;
        signal.throwIfAborted();
        continue;
      }
      const blocks = await ask("blocks", { tab: this.tab, number, keys: wanted.keys }, signal);
      signal.throwIfAborted();
      if (!Object.keys(blocks).length) return void (this.timer = setTimeout(() => this.refresh(), REST)); // it has forgotten this tab
      this.page.fill(blocks);
    }
  }

  async refresh() {
    if (this.composition) return;
    this.stop();
    const { page, tab, number } = this;
    const { signal } = (this.flight = new AbortController());
    const job = page.job();
    try {
      await this.settle(job).catch((error) => (error.status ? page.refused(error) : Promise.reject(error)));
      signal.throwIfAborted();
      const answer = await ask("work", { ...request(job), tab, number, view: page.view() }, signal);
      signal.throwIfAborted();
      await page.show(answer, signal);
      await this.complete(number, signal);
    } catch (error) {
      if (signal.aborted) return;
      page.failed(error);
      if (!error.status) this.timer = setTimeout(() => this.refresh(), RETRY);
    }
  }
}

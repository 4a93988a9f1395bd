// What an empty page offers: the examples, and the jobs that this browser keeps.
import { $, element, refill } from "./dom.js";
import { forget, shelved } from "./job/store.js";
import { language, say } from "./words.js";

export async function showStart(examples, { onExample, onKept }) {
  const example = ({ name, title }) => element("button", { id: `example-${name}`, onclick: () => onExample(name) }, element("b", {}, title), element("span", { className: "hint" }, name));
  refill($("gallery"), examples.map(example));
  const kept = (job) => {
    const when = new Date(job.time).toLocaleString(language(), { dateStyle: "medium", timeStyle: "short" });
    const texts = [job.files[job.name], ...Object.values(job.files)].map((file) => file?.text ?? "").join("\n");
    const title = (/^title = "(.+)"/m.exec(texts) ?? /^#\s+(.*)/m.exec(texts))?.[1].split("::").at(language() === "ja" ? 0 : -1) ?? "";
    const drop = async () => {
      if (!confirm(say("confirm_forget", job.name))) return;
      await forget(job.id);
      showStart(examples, { onExample, onKept });
    };
    const open = element("button", { className: "entry", onclick: () => onKept(job) }, element("b", {}, job.name), element("span", { className: "title" }, title), element("span", { className: "hint" }, when));
    return element("li", {}, open, element("button", { ariaLabel: `${say("forget")}: ${job.name}, ${when}`, onclick: drop }, say("forget")));
  };
  const jobs = await shelved();
  $("shelf-panel").hidden = !jobs.length;
  $("shelf").replaceChildren(...jobs.map(kept));
}

// The job that `calcdoc serve` opened: following its files, and saving them.
import { baseName, element, notify } from "../dom.js";
import { ask } from "../server.js";
import { say } from "../words.js";
import { bytesOf, newJob, textOf } from "./job.js";

export async function openedJob({ id, name }) {
  const job = newJob(name, {}, { disk: id });
  await follow(job);
  job.files[name] ??= { text: "" };
  return job;
}

// Takes each file that changed on disk, unless it was edited here too. It names those of each kind.
export async function follow(job) {
  const { id, files, writable } = await ask("disk", { known: Object.values(job.files).map(({ seen }) => seen) });
  if (id !== job.disk) return { taken: [], clashes: [] };
  job.writable = writable;
  const untouched = (name) => !job.files[name]?.unsaved && !job.edits.some((edit) => edit.file === name);
  const differing = Object.keys(files).filter((name) => files[name].key !== job.files[name]?.seen);
  const [changed, clashes] = [true, false].map((wanted) => differing.filter((name) => untouched(name) === wanted));
  const bytes = (key) => Object.values(job.files).find((file) => file.key === key)?.data;
  const taken = changed.map((name) => [name, { data: bytes(files[name].key), ...files[name], seen: files[name].key }]);
  Object.assign(job.files, Object.fromEntries(taken));
  return { taken: changed, clashes };
}

export function hand(blob, name) {
  const link = element("a", { href: URL.createObjectURL(blob), download: baseName(name) });
  link.click();
  setTimeout(() => URL.revokeObjectURL(link.href), 60000);
}

const copies = (job, names) => Object.fromEntries(names.map((name) => [name, { ...job.files[name] }]));

// Without the server, an edited file is UTF-8.
async function download(job, names) {
  const files = copies(job, names);
  const encoded = await ask("files", { files }).catch(() => ({}));
  for (const [name, { data, text }] of Object.entries(files)) {
    const mark = /\.csv$/i.test(name) ? "\ufeff" : "";
    hand(new Blob([encoded[name] || text === undefined ? bytesOf(encoded[name]?.data ?? data ?? "") : mark + text]), name);
    if (job.files[name].text === text) Object.assign(job.files[name], { unsaved: job.writable?.includes(name) ?? false, handed: true });
  }
}

// It gives the names that were written, or null if the user kept what is on disk.
async function write(job, names) {
  const files = copies(job, names);
  const seen = Object.fromEntries(names.map((name) => [name, files[name].seen ?? ""]));
  for (;;) {
    try {
      for (const [name, saved] of Object.entries(await ask("save", { disk: job.disk, files, seen }))) {
        const { text } = job.files[name];
        job.files[name] = { ...saved, seen: saved.key, text, unsaved: text !== files[name].text };
      }
      return names;
    } catch (error) {
      const changed = error.answer?.changed;
      if (!changed) throw error;
      if (!confirm(say("changed_on_disk", Object.keys(changed).join(", ")))) return null;
      Object.assign(seen, changed);
    }
  }
}

// `reopen` opens the file as it is on disk. It is null unless this server has the job's own file.
export async function save(job, reopen) {
  const unsaved = Object.keys(job.files).filter((name) => job.files[name].unsaved);
  if (!reopen) {
    const isNew = (name) => job.files[name].unsaved || (job.files[name].example && !job.files[name].handed);
    const names = [...new Set([job.name, ...Object.keys(job.files).filter(isNew)])];
    await download(job, names);
    const rest = Object.keys(job.files).filter((name) => !names.includes(name));
    return notify([say("downloaded", names.join(", ")), ...(rest.length ? [say("needs_too", rest.join(", "))] : [])], { good: true });
  }
  const [ours, others] = [true, false].map((wanted) => unsaved.filter((name) => job.writable.includes(name) === wanted));
  try {
    if (ours.length && !(await write(job, ours))) return notify([say("not_saved")], { action: { words: say("open_from_disk"), run: reopen } });
  } catch (error) {
    const action = { words: say("download_copy"), run: () => download(job, unsaved) };
    return notify(error.answer?.errors ?? [say("not_saved")], { action });
  }
  await Promise.all(ours.map((name) => textOf(job, name)));
  if (others.length) await download(job, others);
  const lines = [ours.length && say("saved", ours.join(", ")), others.length && say("put_beside", others.join(", "))].filter(Boolean);
  notify(lines.length ? lines : [say("nothing_to_save")], { good: !others.length });
}

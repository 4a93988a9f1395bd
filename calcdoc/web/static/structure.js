// Adding to a job: a sheet, a chapter, a method, or a table of members.
import { $, element } from "./dom.js";
import { isSheet, isTable, queue, setText } from "./job/job.js";
import { becomeJob, freeName } from "./job/opening.js";
import { written } from "./tables/delimited.js";
import { say } from "./words.js";

export function showChoices(methods) {
  const chosen = $("method").value || "sheet";
  const signature = [say("add"), ...methods.map(({ id }) => id)].join();
  if ($("method").signature === signature) return;
  const groups = Map.groupBy(methods, ({ subject }) => subject || say("own_methods"));
  const group = ([label, some]) => element("optgroup", { label }, ...some.map(({ id, title }) => new Option(title, id)));
  $("method").replaceChildren(new Option(say("add_sheet"), "sheet"), new Option(say("add_chapter"), "chapter"), ...[...groups].map(group));
  Object.assign($("method"), { signature, value: chosen });
}

// `what` is "sheet", "chapter" or a method's id, and `more` has further keys. It selects what it adds.
export async function add(job, { entries, lang }, what, more = {}) {
  if (isTable(job.name)) return;
  const kind = what === "chapter" ? "chapter" : "calc";
  const first = isSheet(job.name) && (await becomeJob(job, lang));
  const around = entries.find((entry) => entry.kind === job.selected?.kind && entry.index === job.selected.index && entry.file === job.selected.file);
  const chapter = around?.kind === "chapter" ? around.id : around?.within;
  const own = { chapter: { title: say("new_chapter") }, sheet: { lines: `# ${say("new_sheet")}\n` } }[what] ?? { method: what };
  const keys = { ...(kind === "calc" && chapter ? { chapter } : {}), ...own, ...more };
  queue(job, job.name, { op: "add", of: kind, keys, taken: entries.map(({ id }) => id) });
  const waiting = job.edits.filter(({ op, of = "calc" }) => op === "add" && of === kind).length;
  const index = entries.filter((entry) => entry.kind === kind && entry.file === job.name).length + waiting - 1;
  Object.assign(job, { selected: { kind, file: job.name, index }, pane: null, file: null });
  return first;
}

// Its first row has the calc's present values, which then leave the calc itself.
export function addTable(job, id, columns, fields) {
  const typed = ({ name }) => fields.find((field) => field.name === name && field.path.length === 3 && field.value && !field.locked);
  const isReference = (column) => /^\p{L}[^\s]*\.\p{L}/u.test(typed(column)?.value ?? "");
  const needed = (column) => typed(column) || column.value || fields.some((field) => field.name === column.name && field.error);
  const taken = columns.filter((column) => needed(column) && !isReference(column));
  const cell = (column) => typed(column)?.value ?? (column.unit && column.value.endsWith(` ${column.unit}`) ? column.value.slice(0, -column.unit.length - 1) : column.value);
  const name = freeName(job, id, ".csv");
  setText(job, name, `${written(["id", ...taken.map(({ header }) => header)], ",")}\n${written([`${id}-1`, ...taken.map(cell)], ",")}\n`);
  const { file, index } = job.selected;
  for (const column of taken.filter(typed)) queue(job, file, { op: "set", path: typed(column).path, value: "" });
  queue(job, file, { op: "set", path: ["calc", index, "table"], value: name });
  job.pane = "grid";
}

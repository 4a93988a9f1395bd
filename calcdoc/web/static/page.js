// The job lives here, as the bytes of its input file. Each edit is sent with it, and the server
// answers with the new file and all that there is to show.
import { buildFields, element, showErrors } from "./fields.js";
import { keep, keepFiles, restore } from "./store.js";
import { word } from "./words.js";

const PAUSE = 200; // ms after a key before the job is worked again
const MAX_BYTES = 50 * 1024 * 1024;
const $ = (id) => document.getElementById(id);
const say = (key) => word(key, job.lang);
const bytesOf = (base64) => Uint8Array.from(atob(base64), (c) => c.charCodeAt(0));
const isInput = (name) => /\.toml$/i.test(name);
const isTable = (name) => /\.(csv|tsv|xlsx|xlsm|xls|ods)$/i.test(name);

const emptyJob = (lang) => ({ name: "job.toml", source: btoa(`[report]\nlang = "${lang}"\n`), files: {}, edits: [], selected: 0, lang });
let job = (await restore()) ?? emptyJob(navigator.language.startsWith("ja") ? "ja" : "en");
let view = null;
let timer = null;
let stale = true; // the fields must be built anew
let sent = 0; // how many of job.edits are on their way
let queue = Promise.resolve();
let composition = null; // a promise, while an input method is composing

function remember() {
  try {
    keep(job);
  } catch {
    notify([say("unsaved")]);
  }
}

function notify(lines, good = false) {
  $("notice-lines").textContent = lines.join("\n");
  Object.assign($("notice"), { hidden: !lines.length, className: good ? "good" : "" });
}

async function post(route, body, type = "application/json") {
  let response;
  try {
    response = await fetch(`/_/${route}?lang=${job.lang}`, { method: "POST", body, headers: { "Content-Type": type } });
  } catch {
    return notify([say("offline")]);
  }
  if (response.ok) return response;
  notify((await response.json().catch(() => null))?.errors ?? [say("refused")]);
  return response.status === 400 ? false : undefined;
}

function payload(from = job) {
  const files = from.source === null ? from.files : { ...from.files, [from.name]: from.source };
  return JSON.stringify({ name: from.name, files, edits: from.edits, selected: from.selected });
}

async function exchange() {
  await composition;
  const asked = job;
  const selected = job.selected;
  sent = job.edits.length;
  const response = await post("view", payload());
  const answer = response && (await response.json());
  await composition;
  const done = sent;
  sent = 0;
  if (asked !== job) return;
  if (response === false) job.edits.splice(0, done); // they would be refused again for ever
  if (!answer) return withdrawResults();
  job.edits.splice(0, done);
  job.source = answer.source ?? null;
  const current = selected === job.selected;
  if (current) job.selected = answer.selected;
  remember();
  if (current && !job.edits.length) show(answer);
}

function refresh() {
  clearTimeout(timer);
  return (queue = queue.then(exchange).catch(console.error));
}

function edit(change) {
  const last = job.edits.length > sent && job.edits.at(-1);
  if (last && last.op === change.op && ["set", "source"].includes(change.op) && String(last.path) === String(change.path)) job.edits.pop();
  job.edits.push(change);
  stale ||= change.op === "source";
  remember();
  clearTimeout(timer);
  timer = setTimeout(refresh, PAUSE);
}

async function restructure(changes, selected = job.selected) {
  job.edits.push(...changes);
  job.selected = selected;
  stale = true;
  $("fields").inert = true; // its fields still point at the calc that was selected
  remember();
  await refresh();
}

const badge = (target, status) => Object.assign(target, { className: `badge ${status}`, textContent: status ? say(status) : "" });

function showCalcs() {
  const focused = [...$("calcs").children].indexOf(document.activeElement);
  $("calcs").replaceChildren(
    ...view.calcs.map((calc, index) => {
      const parts = [element("b", {}, calc.id), element("span", { className: "title" }, calc.title), badge(element("span"), calc.status)];
      return element("button", { ariaCurrent: String(index === view.selected), onclick: () => restructure([], index) }, ...parts);
    }),
  );
  $("calcs").children[focused]?.focus();
}

function showForm() {
  const method = $("method").value || "joint.okada";
  const groups = new Map(view.methods.map(({ subject }) => [subject, element("optgroup", { label: subject })]));
  for (const { id, title, subject } of view.methods) groups.get(subject).append(new Option(title, id, false, id === method));
  $("method").replaceChildren(...groups.values());
  buildFields($("fields"), view.fields, say, edit);
  buildFields($("cover"), view.cover, say, edit);
  $("fields").inert = false;
  $("calcs-panel").hidden = $("cover-panel").hidden = !view.editable;
  $("calc-panel").hidden = !view.fields.length;
  $("source-panel").hidden = job.source === null;
  $("source-panel").open ||= !view.editable;
}

// When the server has not answered, no verdict may stay on show beside newer inputs.
function withdrawResults() {
  $("working").replaceChildren();
  document.querySelectorAll(".badge").forEach((target) => badge(target, "faults"));
}

function show(answer) {
  view = answer;
  if (stale) showForm();
  stale = false;
  showCalcs();
  showErrors([...view.fields, ...view.cover], say);
  $("cover-panel").open ||= view.cover.some((field) => field.error);
  if (document.activeElement !== $("source")) $("source").value = view.text ?? "";
  const blank = view.editable && !view.calcs.length;
  $("job-name").textContent = job.name;
  badge($("job-status"), blank ? "" : view.status);
  badge($("verdict"), view.calcs[view.selected]?.status ?? (blank ? "" : view.status));
  $("pdf").disabled = $("xlsx").disabled = blank;
  const item = (className) => (line) => element("li", { className }, line);
  $("messages").replaceChildren(...view.faults.map(item("error")), ...view.warnings.map(item("hint")));
  const waiting = `<p>${say(blank ? "start" : "incomplete")}</p>${view.sketch && `${view.sketch}<p>${say("example_sketch")}</p>`}`;
  $("working").innerHTML = view.working || waiting; // the server escapes all that a user typed
}

function translate() {
  document.documentElement.lang = job.lang;
  for (const target of document.querySelectorAll("[data-word]")) target.textContent = say(target.dataset.word);
}

function save(blob, name) {
  const link = element("a", { href: URL.createObjectURL(blob), download: name });
  link.click();
  setTimeout(() => URL.revokeObjectURL(link.href), 60000);
}

async function download(kind) {
  notify([]);
  await refresh();
  document.body.style.cursor = "progress";
  const response = await post(`download/${kind}`, payload());
  document.body.style.cursor = "";
  const stem = job.name.replace(/\.[^.]*$/, "");
  // A workbook must not take the name of a table that the job reads.
  if (response) save(await response.blob(), `${stem}${`${stem}.${kind}` in job.files ? "-calcdoc" : ""}.${kind}`);
}

async function saveInput() {
  await refresh();
  if (job.edits.length) return; // the notice says why
  save(new Blob([bytesOf(job.source ?? job.files[job.name])]), job.name);
}

function encoded(file) {
  return new Promise((resolve, reject) => {
    const reader = Object.assign(new FileReader(), { onerror: reject, onload: () => resolve(reader.result.split(",")[1] ?? "") });
    reader.readAsDataURL(file);
  });
}

async function replaceJob(next) {
  if ((view?.calcs.length || job.source === null) && !confirm(say("confirm_replace"))) return;
  job = next;
  await changeFiles([]);
}

async function changeFiles(changes, selected) {
  await keepFiles(job.files).catch(() => notify([say("unsaved")]));
  await restructure(changes, selected);
}

// A table that names its own methods is a job by itself. Any other joins the present job.
async function isWholeJob(candidate) {
  const response = await post("view", payload(candidate));
  return Boolean(response) && (await response.json()).whole;
}

async function open(chosen) {
  notify([]);
  if (chosen.reduce((sum, file) => sum + file.size, 0) > MAX_BYTES) return notify([say("too_large")]);
  const pdf = chosen.find((file) => /\.pdf$/i.test(file.name));
  if (pdf) return audit(pdf);
  await refresh();
  const files = Object.fromEntries(await Promise.all(chosen.map(async (file) => [file.name, await encoded(file)])));
  const named = (name, text) => [...`"'/\\`].some((mark) => [...`"'`].some((quote) => text?.includes(mark + name + quote)));
  const texts = Object.keys(files).filter(isInput).map((name) => new TextDecoder().decode(bytesOf(files[name])));
  const name = Object.keys(files).find((key) => isInput(key) && (key === job.name || !named(key, view?.text)) && !texts.some((text) => named(key, text)));
  if (name) {
    const { [name]: source, ...others } = files;
    return replaceJob({ ...emptyJob(job.lang), name, source, files: others });
  }
  const tables = Object.keys(files).filter((key) => isTable(key) && !named(key, view?.text));
  const alone = { ...emptyJob(job.lang), name: tables[0], source: null, files };
  if (tables.length === 1 && (job.source === null || (await isWholeJob(alone)))) return replaceJob(alone);
  Object.assign(job.files, files);
  const additions = tables.map((table) => ({ op: "add", keys: { method: $("method").value, table } }));
  await changeFiles(additions, tables.length ? view.calcs.length : job.selected);
}

async function audit(file) {
  const response = await post("audit", file, "application/pdf");
  if (!response) return;
  const { ok, lines } = await response.json();
  notify([file.name, ...lines], ok);
}

function fillWithExample() {
  const untouched = (field) => !field.value && !field.default && field.in_example;
  const changes = view.fields.filter(untouched).map(({ path, example, kind, unit }) => ({ op: "set", path, value: example, kind, unit }));
  return restructure(changes);
}

$("add").onclick = async () => {
  await restructure([{ op: "add", keys: { method: $("method").value } }], view.calcs.length);
  $("fields").querySelector("input")?.focus();
};
$("remove").onclick = () => confirm(say("confirm_remove")) && restructure([{ op: "remove", index: view.selected }]);
$("example").onclick = () => refresh().then(fillWithExample);
$("new").onclick = () => replaceJob(emptyJob(job.lang));
$("open").onclick = () => $("files").click();
$("audit").onclick = () => $("report").click();
$("save").onclick = saveInput;
$("pdf").onclick = () => download("pdf");
$("xlsx").onclick = () => download("xlsx");
$("dismiss").onclick = () => notify([]);
$("language").onclick = () => {
  job.lang = job.lang === "ja" ? "en" : "ja";
  translate();
  const blank = view?.editable && !view.calcs.length;
  restructure(blank ? [{ op: "set", path: ["report", "lang"], value: job.lang }] : []);
};
for (const picker of [$("files"), $("report")]) {
  picker.onchange = () => open([...picker.files]).finally(() => (picker.value = ""));
}
const editSource = () => edit({ op: "source", text: $("source").value });
$("source").addEventListener("input", (event) => event.isComposing || editSource());
$("source").addEventListener("compositionend", editSource);
addEventListener("compositionstart", () => {
  composition = new Promise((resolve) => addEventListener("compositionend", resolve, { once: true }));
});
addEventListener("dragover", (event) => event.dataTransfer.types.includes("Files") && event.preventDefault());
addEventListener("drop", (event) => {
  if (!event.dataTransfer.files.length) return;
  event.preventDefault();
  open([...event.dataTransfer.files]);
});

// Text that is shaped before its font has arrived can stay as empty boxes.
await document.fonts.load("1em report-mincho", "新").catch(() => {});
translate();
refresh();

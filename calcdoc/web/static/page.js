// The page as a whole: this tab's job, what each control does to it, and what an answer shows.
import { Bench } from "./bench.js";
import { $, badge, baseName, element, notify } from "./dom.js";
import { Exchange } from "./exchange.js";
import { follow, hand, openedJob, save } from "./job/disk.js";
import { fileNamed, hasWork, isSheet, isTable, isText, queue, request, setText, textNow } from "./job/job.js";
import { becomeJob, blankSheet, exampleJob, firstJob, isBlank, take } from "./job/opening.js";
import { claim, keep, withBytes } from "./job/store.js";
import { isSame, removal, showList } from "./list.js";
import { showOrigin } from "./origin.js";
import { Preview } from "./preview.js";
import { ask, post, send } from "./server.js";
import { showStart } from "./start.js";
import { add, addTable, showChoices } from "./structure.js";
import { language, say, setLanguage, translate } from "./words.js";

const MAX_BYTES = 50 * 1024 * 1024;
const LONG_TABLE = 20000; // characters
let served = await ask("start");
let job;
let answer = null; // the last that was shown
let early = false; // whether a long table is yet to be shown, before it is worked
let vocabulary = null;
let glance = {}; // the grid's row, the traced value, and what is to be done once the next answer is shown

const usualLang = () => (served.lang === "both" ? language() : (served.lang ?? "ja"));
const isOnDisk = () => Boolean(job.disk) && job.disk === served.opened?.id;
const isEmpty = () => isSheet(job.name) && isBlank(textNow(job, job.name));
const selectedEntry = () => answer?.entries.find((entry) => isSame(entry, job.selected));
const words = () => vocabulary && { ...vocabulary, methods: [...vocabulary.methods, ...(answer?.methods ?? [])] };

function complain(error) {
  if (error.status === undefined) console.error(error);
  notify(error.answer?.errors ?? [say(error.status === 0 ? "offline" : "refused")], { passing: true });
}

const guarded = (action) => (...given) => Promise.resolve().then(() => action(...given)).catch(complain);

async function remember() {
  $("unsaved").hidden = !hasWork(job);
  const kept = job;
  const isSafe = await keep(kept);
  if (kept === job) $("unkept").hidden = isSafe;
}

// From a change until its answer, no verdict is on show.
function withdraw(status) {
  document.body.classList.add("pending");
  for (const target of [$("job-status"), ...$("calcs").querySelectorAll(".badge:not(:empty)")]) badge(target, status);
  bench.grid.withdraw();
  preview.setCurrent(false);
}

function changed() {
  job.own = true;
  if ($("notice").passing) notify([]);
  glance.browsing = false;
  withdraw("pending");
  remember();
  exchange.refresh();
}

function refresh() {
  remember();
  exchange.refresh();
}

function select(entry, more = {}) {
  Object.assign(job, { selected: entry && { kind: entry.kind, file: entry.file, index: entry.index }, pane: null, file: null, ...more });
  glance = { then: glance.then, moved: true };
  bench.form = null;
  bench.freeze();
  refresh();
}

// The list's positions are about to change, so it takes no clicks until it is shown again.
function restructure(edits = [], selected = job.selected) {
  for (const edit of edits) queue(job, job.name, edit);
  glance = { then: glance.then, restructuring: true, moved: true };
  job.selected = selected;
  bench.form = null;
  bench.freeze();
  changed();
}

async function adopt(next) {
  await claim(next.id);
  job = Object.assign(next, { served: served.opened?.id, lang: language(), asked: served.lang });
  [answer, glance] = [null, { fresh: !job.selected && !job.pane }];
  early = Object.entries(job.files).some(([name, { data, text }]) => isTable(name) && (text ?? data ?? "").length > LONG_TABLE);
  bench.forget();
  preview.clear();
  $("paper").scrollTop = 0;
  $("calcs").replaceChildren();
  withdraw("pending");
  if (isOnDisk()) await follow(job).then(tellOfClashes, () => {});
  if (isSheet(job.name) && !job.file && job.pane !== "form") await bench.showText({ file: job.name }).then(() => bench.freeze(false), () => {});
  else bench.freeze();
  refresh();
}

// A place is in the job's own text, in a sheet, or in a table of members.
function goTo(place, focus, key = "") {
  const file = fileNamed(job, place.file);
  const { source } = bench;
  const inSource = job.pane === "text" && source.file === file && (!source.path || (place.column && place.line >= source.first && place.line < source.first + bench.editor.view.state.doc.lines));
  if (!file || !place.line) return;
  if (inSource) return bench.editor.goTo({ ...place, line: place.line - source.first + 1 }, focus);
  if (job.pane === "grid" && bench.grid.name === file) return focus && bench.grid.goTo(place.line, key);
  const field = job.pane === "form" && file === job.selected?.file && $(`field-${key}`);
  if (!focus) return;
  if (field) return field.focus();
  const isMembers = answer.grid && fileNamed(job, answer.grid.file) === file;
  if (!isMembers && !isText(file)) return;
  glance.then = () => (isMembers ? bench.grid.goTo(place.line, key) : bench.editor.goTo(place, true));
  bench.open(isMembers ? "grid" : "text", isMembers ? null : file);
}

function trace(mark, focus) {
  glance.origin = mark;
  glance.then = () => {
    if (answer.origin) goTo(answer.origin.place, false);
    if (focus) $("origin").focus();
  };
  exchange.refresh();
}

function closeOrigin() {
  glance.origin = null;
  $("origin").hidden = true;
  (preview.current?.isConnected ? preview.current : $("paper")).focus();
}

function showRight() {
  const starting = glance.browsing || isEmpty();
  $("start").hidden = !starting;
  $("examples").ariaExpanded = starting;
  $("paper").hidden = $("result-bar").hidden = starting;
  if (!starting) return;
  $("origin").hidden = true;
  const open = async (next) => {
    notify([]);
    glance.browsing = false;
    await adopt(next);
    bench.editor.view.focus();
  };
  const onExample = guarded(async (name) => {
    await open(await exampleJob(name, language()));
    notify([say("example_opened")], { good: true });
  });
  showStart(vocabulary?.examples ?? [], { onExample, onKept: guarded(async (kept) => open(await withBytes(kept))) });
}

function showWaiting({ preview: { frame, error, abridged }, sketch }) {
  const line = error ?? (frame.trim() ? abridged && say("abridged") : say("incomplete"));
  const figure = !frame.trim() && sketch ? [element("div", { innerHTML: sketch }), element("p", {}, say("example_sketch"))] : [];
  $("waiting").replaceChildren(...(line ? [element("p", {}, line)] : []), ...figure);
}

async function show(next, signal) {
  answer = isEmpty() ? { ...next, messages: [], status: "" } : next;
  const first = glance.fresh && answer.entries.filter(({ kind }) => kind === "calc");
  glance.fresh = false;
  if (first?.length === 1 && first[0].opens) return select(first[0]);
  if (job.selected && !selectedEntry() && answer.entries.length) return select(null);
  await bench.show(answer, selectedEntry(), signal);
  if (signal.aborted) return;
  preview.show(answer.preview, answer.lang);
  showWaiting(answer);
  showOrigin(answer.origin, { onValue: trace, onPlace: ({ place, mark }) => goTo(place, true, mark?.split("\t")[1]), onClose: closeOrigin });
  showRight();
  const onMove = (entry, move) => move && !glance.restructuring && restructure(move.edits, { kind: entry.kind, file: entry.file, index: move.index });
  const current = showList(job, answer.entries, { onSelect: (entry) => glance.restructuring || select(entry), onMove });
  showChoices(words()?.methods ?? []);
  showControls();
  badge($("job-status"), answer.status);
  document.body.classList.remove("pending");
  if (glance.moved) current.scrollIntoView({ block: "nearest" });
  const { then } = glance;
  Object.assign(glance, { then: null, moved: false, restructuring: false });
  then?.();
  if (answer.status !== "pending") return;
  early = false;
  $("waiting").replaceChildren(element("p", {}, say("pending")));
  withdraw("pending");
  exchange.refresh();
}

function showControls() {
  const entry = selectedEntry();
  $("offline").hidden = true;
  $("list-panel").hidden = isSheet(job.name) || isTable(job.name);
  $("adding").hidden = isTable(job.name);
  $("remove").hidden = entry?.file !== job.name;
  $("add-table").hidden = isSheet(job.name) ? isEmpty() : entry?.file !== job.name || !answer.columns.length;
  for (const id of ["pdf", "xlsx", "docx"]) $(id).disabled = isEmpty();
  if (document.activeElement !== $("job-name")) $("job-name").value = job.name;
  $("job-name").readOnly = job.name in job.files && Boolean(job.files[job.name].seen);
  $("report-lang").replaceChildren(...["ja", "en", "both"].map((lang) => new Option(say(lang), lang, false, lang === answer.lang)));
  $("report-lang").disabled = isTable(job.name);
  document.title = `${job.name} – calcdoc`;
}

function failed(error) {
  withdraw("unknown");
  preview.clear();
  $("origin").hidden = true;
  $("offline").hidden = error.status !== 0;
  if (!glance.restructuring) bench.fallBack();
  if (error.status !== 0) complain(error);
  else ask("start").then((now) => (served = now), () => {});
}

const preview = new Preview({ onValue: trace });
const bench = new Bench({
  job: () => job,
  vocabulary: words,
  changed,
  refresh,
  onPlace: goTo,
  onLine: (line) => preview.follow(line),
  onRow: (row) => {
    glance.row = row;
    exchange.refresh();
  },
});
const exchange = new Exchange({
  job: () => job,
  view: () => {
    const source = job.pane === "text" || !job.pane ? bench.source : null;
    const line = source && preview.following ? bench.editor.line + source.first - 1 : 0;
    const form = job.pane === "form" || glance.form || (!job.pane && Boolean(job.selected));
    return { ...preview.state, selected: job.selected, row: job.pane === "grid" && glance.row, origin: glance.origin, early, form, file: source?.file ?? job.name, line };
  },
  edited: (which) => which === job && (bench.followEdits(), remember()),
  refused: complain,
  missing: () => preview.missing(),
  fill: (blocks) => preview.fill(blocks),
  show,
  failed,
});

const reopen = guarded(async () => (notify([]), adopt(await openedJob(served.opened))));

function tellOfClashes(followed) {
  if (followed.clashes.length) notify([say("clash", followed.clashes.join(", "))], { action: { words: say("open_from_disk"), run: reopen } });
  return followed;
}

async function takeFromDisk() {
  if (!isOnDisk() || !tellOfClashes(await follow(job)).taken.length) return;
  bench.form = null;
  withdraw("pending");
  refresh();
}

async function download(kind) {
  notify([say("making")], { good: true });
  await takeFromDisk();
  await exchange.settle(job);
  const response = await post(`download/${kind}`, request(job));
  const stem = baseName(job.name).replace(/\.[^.]*$/, "");
  // It must not take the name of a table or a PDF that the job reads.
  hand(await response.blob(), `${stem}${fileNamed(job, `${stem}.${kind}`) ? "-calcdoc" : ""}.${kind}`);
  notify(JSON.parse(response.headers.get("X-Notes")));
}

async function saveJob() {
  await exchange.settle(job).catch(complain);
  if (job.edits.length) return;
  await save(job, isOnDisk() ? reopen : null);
  remember();
}

async function audit(file) {
  const { ok, lines } = await (await send("audit", file, undefined, "application/pdf")).json();
  notify([file.name, ...lines], { good: ok });
}

async function open(chosen) {
  notify([]);
  if (!chosen.length) return;
  if (chosen.reduce((sum, file) => sum + file.size, 0) > MAX_BYTES) return notify([say("too_large")]);
  await exchange.settle(job);
  const taken = await take(chosen, job);
  if (taken.report) return audit(taken.report);
  if (taken.job !== job) return adopt(taken.job);
  const what = $("method").value;
  const isCalc = selectedEntry()?.kind === "calc";
  for (const table of taken.tables) {
    const offer = answer.grid ? "swap_members" : "use_as_members";
    const action = { offer, words: say(offer), run: guarded(() => useAsMembers(table).then(() => restructure())) };
    if (what !== "sheet" && what !== "chapter") await add(job, answer, what, { table });
    else if (isCalc && !answer.grid) await useAsMembers(table);
    else notify([say("table_added", table)], { action });
  }
  job.pane = taken.tables.length && job.selected ? "grid" : job.pane;
  restructure();
}

async function leaveTheSheet() {
  if (!isSheet(job.name)) return;
  await becomeJob(job, answer.lang);
  Object.assign(job, { selected: { kind: "calc", file: job.name, index: 0 }, file: null });
}

async function useAsMembers(table) {
  if (!isEmpty()) await leaveTheSheet();
  if (job.selected?.kind !== "calc") return alert(say("select_a_calc"));
  const { file, index } = job.selected;
  for (const [key, value] of Object.entries({ table, sheet: "", encoding: "" })) queue(job, file, { op: "set", path: ["calc", index, key], value });
  job.pane = "grid";
  notify([]);
}

async function tabulate() {
  if (!$("notice-action").hidden && $("notice-action").offer === "use_as_members") return $("notice-action").click();
  await leaveTheSheet();
  restructure();
  glance.form = true;
  glance.then = () => {
    addTable(job, selectedEntry().id, answer.columns, answer.fields);
    restructure();
    glance.then = () => bench.grid.move(0, 0);
  };
}

function rename() {
  const suffix = /\.[^.]*$/.exec(job.name)[0];
  const name = $("job-name").value.trim().replace(/[\\/:*?"<>|]/g, "_").replace(/(\.(calc|toml|csv))?$/i, suffix);
  if (name !== suffix && !(name in job.files) && !job.edits.length) {
    job.files[name] = job.files[job.name];
    delete job.files[job.name];
    job.name = name;
    bench.source &&= { ...bench.source, file: bench.source.file in job.files ? bench.source.file : name };
    select(null);
  }
  $("job-name").value = job.name;
}

async function speak(lang) {
  setLanguage(lang);
  translate();
  bench.editor.translate();
  const asked = await ask("vocabulary");
  if (lang === language()) vocabulary = asked;
  showChoices(words().methods);
  if (job) showRight();
}

const actions = {
  new: async () => {
    notify([]);
    await adopt(blankSheet(language(), usualLang()));
    bench.editor.view.focus();
  },
  examples: () => {
    glance.browsing = !glance.browsing;
    showRight();
    $("gallery").querySelector("button")?.focus();
  },
  open: () => $("files").click(),
  audit: () => $("report").click(),
  save: saveJob,
  pdf: () => download("pdf"),
  xlsx: () => download("xlsx"),
  docx: () => download("docx"),
  dismiss: () => notify([]),
  add: async () => {
    if (!answer || glance.restructuring) return;
    await add(job, answer, $("method").value);
    glance.then = () => (job.pane === "text" ? bench.editor.goTo({ line: 2, column: 1 }, true) : $("fields").querySelector("input")?.focus());
    restructure();
  },
  remove: () => {
    const entry = selectedEntry();
    if (!glance.restructuring && confirm(say("confirm_remove", entry.title || entry.id))) restructure(removal(answer.entries, entry), null);
  },
  "add-table": tabulate,
  "csv-copy": async () => {
    const texts = await ask("copy", { ...request(job), view: { selected: job.selected } });
    for (const [name, text] of Object.entries(texts)) setText(job, name, text);
    if (isTable(job.name)) [job.name] = Object.keys(texts);
    notify([say("copied", Object.keys(texts)[0])], { good: true });
    restructure();
  },
  language: async () => {
    const spoken = speak(language() === "ja" ? "en" : "ja");
    job.lang = language();
    if (isEmpty() && !job.disk) job.files[job.name].text = blankSheet(language(), usualLang()).files["sheet.calc"].text;
    notify([]);
    refresh();
    await spoken;
  },
};
for (const [id, action] of Object.entries(actions)) $(id).onclick = guarded(action);
$("files").onchange = guarded(({ target }) => open([...target.files]).finally(() => (target.value = "")));
$("report").onchange = guarded(({ target }) => audit(target.files[0]).finally(() => (target.value = "")));
$("job-name").onchange = rename;
$("report-lang").onchange = ({ target }) => {
  queue(job, job.name, { op: "set", path: isSheet(job.name) ? ["lang"] : ["report", "lang"], value: target.value });
  bench.form = null;
  changed();
};
$("origin").onkeydown = ({ key }) => key === "Escape" && closeOrigin();
addEventListener("keydown", (event) => {
  if (!(event.ctrlKey || event.metaKey) || event.key.toLowerCase() !== "s") return;
  event.preventDefault();
  guarded(saveJob)();
});
addEventListener("focus", () => job && takeFromDisk().catch(() => {}));
addEventListener("beforeunload", (event) => !$("unkept").hidden && hasWork(job) && event.preventDefault());
addEventListener("dragover", (event) => event.dataTransfer.types.includes("Files") && event.preventDefault());
// Before the editor, which would take a dropped file for text.
const drop = (event) => {
  if (!event.dataTransfer.files.length) return;
  event.preventDefault();
  event.stopPropagation();
  guarded(open)([...event.dataTransfer.files]);
};
addEventListener("drop", drop, { capture: true });

const preferred = ["ja", "en"].includes(served.lang) ? served.lang : navigator.language.startsWith("ja") ? "ja" : "en";
setLanguage(preferred);
// Text that is shaped before its font has arrived can stay as empty boxes.
const fonts = ["1em report-mincho", "bold 1em report-gothic", "1em report-math", "1em report-serif"].map((font) => document.fonts.load(font, "新1").catch(() => {}));
const [first] = await Promise.all([firstJob(served.opened, () => blankSheet(language(), usualLang())), ...fonts]);
const spoken = guarded(speak)(first.lang && (first.asked ?? null) === served.lang ? first.lang : preferred);
await adopt(first);
await spoken;

// The text editor. Each file keeps its own undo history while the tab is open.
import { defaultKeymap, history, historyKeymap } from "@codemirror/commands";
import { bracketMatching } from "@codemirror/language";
import { lintGutter, lintKeymap, setDiagnostics } from "@codemirror/lint";
import { Annotation, Compartment, EditorState } from "@codemirror/state";
import { EditorView, highlightActiveLine, keymap, lineNumbers, placeholder } from "@codemirror/view";
import { $ } from "../dom.js";
import { language, say } from "../words.js";
import { above, completion } from "./completion.js";
import { colours, sheetLanguage, tomlLanguage } from "./language.js";
import { barred, tableIn, tableLines } from "./paste.js";

const fromOutside = Annotation.define();
const wording = new Compartment();
const PHRASES = { Completions: "入力候補", Diagnostics: "指摘", close: "閉じる", "No diagnostics": "指摘はありません", "Control character": "制御文字", "Selection deleted": "選択範囲を削除しました" };

const words = (kind) => [
  EditorView.contentAttributes.of({ "aria-label": say("editor") }),
  EditorState.phrases.of(language() === "ja" ? PHRASES : {}),
  kind === "sheet" ? placeholder(say("placeholder")) : [],
];

// A place's column counts characters, where the editor counts UTF-16 units.
function span(doc, { line, column }) {
  const { from, text } = doc.line(Math.min(Math.max(line, 1), doc.lines));
  const indent = text.length - text.trimStart().length;
  const start = Math.max(Math.min([...text].slice(0, Math.max(column - 1, 0)).join("").length, text.trimEnd().length - 1), indent);
  const reach = start === indent ? /^.[^|｜]*/u : /^(?:[\p{L}\p{N}_'.]+|.)/u;
  return { from: from + start, to: from + start + (reach.exec(text.slice(start))?.[0].trimEnd().length ?? 0) };
}

export class Editor {
  constructor({ onEdit, onLine, vocabulary }) {
    Object.assign(this, { onEdit, onLine, vocabulary, states: new Map(), key: null, kind: null });
    this.view = new EditorView({ parent: $("pane-text") });
  }

  get line() {
    return this.view.state.doc.lineAt(this.view.state.selection.main.head).number;
  }

  // `kind` is "sheet", "toml" or "plain".
  show(key, kind, text) {
    if (key !== this.key) {
      if (this.key) this.states.set(this.key, this.view.state);
      Object.assign(this, { key, kind });
      this.view.setState(this.states.get(key) ?? this.fresh(kind, text));
      this.translate();
      $("pasted").hidden = true;
    }
    const old = this.view.state.doc.toString();
    if (old === text) return;
    let [from, kept] = [0, 0];
    while (from < old.length && old[from] === text[from]) from++;
    while (kept < Math.min(old.length, text.length) - from && old.at(-1 - kept) === text.at(-1 - kept)) kept++;
    this.view.dispatch({ changes: { from, to: old.length - kept, insert: text.slice(from, text.length - kept) }, annotations: fromOutside.of(true) });
  }

  forget() {
    this.states.clear();
    this.key = null;
  }

  fresh(kind, doc) {
    const languages = { sheet: [sheetLanguage, EditorView.domEventHandlers({ paste: (event) => this.paste(event) })], toml: tomlLanguage, plain: [] };
    const extensions = [
      [lineNumbers(), lintGutter(), history(), highlightActiveLine(), bracketMatching(), colours, languages[kind], wording.of([])],
      kind === "plain" ? [] : completion(this.vocabulary, kind === "sheet"),
      keymap.of([...defaultKeymap, ...historyKeymap, ...lintKeymap]),
      EditorView.updateListener.of((update) => this.updated(update)),
    ];
    return EditorState.create({ doc, extensions, selection: { anchor: /^\+\+\+\n[^]*?\n\+\+\+\n/.exec(doc)?.[0].length ?? 0 } });
  }

  translate() {
    if (this.key) this.view.dispatch({ effects: wording.reconfigure(words(this.kind)) });
  }

  updated({ docChanged, transactions, startState, state }) {
    if (transactions.some((each) => each.annotation(fromOutside))) return;
    if (this.line !== startState.doc.lineAt(startState.selection.main.head).number) this.onLine(this.line);
    if (!docChanged) return;
    $("pasted").hidden = true;
    this.onEdit(state.doc.toString());
  }

  // Each is { place, severity, text }.
  underline(messages) {
    const { state } = this.view;
    const diagnostics = messages.map(({ place, severity, text }) => ({ ...span(state.doc, place), severity, message: text }));
    this.view.dispatch(setDiagnostics(state, diagnostics));
  }

  goTo(place, focus) {
    const { from } = span(this.view.state.doc, place);
    this.view.dispatch({ selection: { anchor: from }, effects: EditorView.scrollIntoView(from, { y: "center" }), annotations: fromOutside.of(true) });
    if (focus) this.view.focus();
  }

  paste(event) {
    const { doc, selection } = this.view.state;
    const { from, to } = selection.main;
    const [line, last] = [doc.lineAt(from), doc.lineAt(to)];
    const rest = doc.sliceString(line.from, from) + doc.sliceString(to, last.to);
    const { inner, names } = above((doc.sliceString(0, line.from) + rest).split("\n"));
    const table = ["rows", "data", "cases"].includes(inner?.kind) ? inner : null;
    const rows = tableIn(event.clipboardData.getData("text/plain"), Boolean(table?.headed));
    if (!rows) return false;
    const units = this.vocabulary()?.units ?? [];
    const put = (text) => {
      const before = rest.trim() ? `${rest}\n` : "";
      const changes = { from: line.from, to: last.to, insert: before + text };
      this.view.dispatch({ changes, selection: { anchor: line.from + changes.insert.length }, scrollIntoView: true, userEvent: "input.paste" });
      return line.from + before.length;
    };
    if (table) {
      const isOpen = !/^\s*end\b/m.test(doc.sliceString(last.to).split(/^\s*(?:rows|data|cases|use|solve|if)\b/m)[0]);
      put((table.headed ? barred(rows) : tableLines(rows, table.kind, units)) + (isOpen ? "\nend\n" : ""));
      return true;
    }
    let count = 1;
    while (names.has(`t${count}`) || new RegExp(`\\bt${count}\\b`).test(doc.toString())) count++;
    const block = (kind) => `${kind} t${count}\n${tableLines(rows, kind, units)}\nend\n`;
    this.offerOther(put(block("rows")), "rows", block);
    return true;
  }

  offerOther(from, kind, block) {
    const other = kind === "rows" ? "data" : "rows";
    $("pasted").hidden = false;
    $("pasted-words").textContent = say(`pasted_${kind}`);
    $("pasted-switch").textContent = say(`make_${other}`);
    $("pasted-switch").onclick = () => {
      const insert = block(other);
      this.view.dispatch({ changes: { from, to: from + block(kind).length, insert }, selection: { anchor: from + insert.length } });
      this.offerOther(from, other, block);
      this.view.focus();
    };
  }
}

// Cells from a spreadsheet as a `rows` or `data` block.
import { pastedCells } from "../tables/delimited.js";

const SYMBOL = /^[A-Za-zΑ-ω](?:[A-Za-z]?\d*'*|\d*'*_\w+|[A-Za-z]{2}\d*)$/;
const NAME = /^\p{L}[\p{L}\p{N}_']*$/u;
const isNumber = (cell) => /^[-+−▲△]?[.．]?[\d０-９]/.test(cell);
const widthOf = (text) => text.length + (text.match(/[^\0-\u2e7f]/g)?.length ?? 0);

// null unless it is a table. A sheet's own lines may hold tabs too.
export function tableIn(text, inBlock) {
  if (!text.includes("\t")) return null;
  const rows = pastedCells(text).filter((cells) => cells.some(Boolean));
  const isSheet = rows.some((cells) => /^[|｜#>]|^(check|end)\b|^[^\s=]+\s*=/.test(cells.join(" ").trim()));
  const isEven = rows.every((cells) => cells.length === rows[0].length);
  if (isSheet || !isEven || rows.length < (inBlock ? 1 : 2)) return null;
  const filled = rows[0].map((_, column) => rows.some((cells) => cells[column]));
  const table = rows.map((cells) => cells.filter((_, column) => filled[column]).map((cell) => cell.replace(/[|｜]/g, "¦")));
  return table[0].length > 1 ? table : null;
}

function isUnit(text, units) {
  const known = units.flatMap((unit) => unit.match(/[A-Za-z]+/g) ?? []).map((word) => word.toLowerCase());
  const words = text.normalize("NFKC").toLowerCase().match(/\p{L}+/gu) ?? [];
  const isKnown = (word) => known.includes(word) || /^(k?n|tf|kgf)(mm|cm|m)$|^(度|ton|lbs?|kips)$/.test(word);
  return /^\s*[-%‰°]\s*$/.test(text.normalize("NFKC")) || (words.length > 0 && words.every(isKnown));
}

// "Unit weight γ (kN/m3)" becomes "γ [kN/m3] Unit weight". What may be a unit is never left in a label, where nothing reads it.
function header(text, units, taken) {
  const bracket = [...text.matchAll(/[([（［〔]((?:[^()[\]（）［］〔〕]|\([^()]*\))*)[)\]）］〕]/g)].findLast(([whole, inside]) => /^[[［]/.test(whole) || isUnit(inside, units) || /[/×^\d]/.test(inside));
  const words = text.replace(bracket?.[0] ?? "\0", " ").replace(/(?<=[^\0-\u2e7f])(?=[A-Za-zΑ-ω])|[,，:：]/g, " ").split(/\s+/).filter(Boolean);
  const bare = !bracket && words.length > 1 && isUnit(words.at(-1), units) && (!/^[thgN]$/.test(words.at(-1)) || SYMBOL.test(words.at(-2)));
  const unit = bracket?.[1].trim() ?? (bare ? words.pop() : "");
  const symbol = words.findLast((word) => SYMBOL.test(word) && !/^[A-Za-z][a-z]{2}$/.test(word));
  const label = words.filter((word) => word !== symbol).join(" ");
  const joined = symbol ?? label.replace(/[^\p{L}\p{N}]+/gu, "_").replace(/^_|_$/g, "").slice(0, 30);
  const stem = NAME.test(joined) && !/^(min|max|abs|sin|cos|tan|log|exp|if|and|or|pi|π)$/.test(joined) ? joined : "x";
  let name = stem;
  for (let n = 2; taken.has(name); n++) name = `${stem}_${n}`;
  taken.add(name);
  return [name, unit && `[${unit}]`, label !== name && label].filter(Boolean).join(" ");
}

export function barred(rows) {
  const widths = rows[0].map((_, column) => rows.reduce((most, cells) => Math.max(most, Math.min(widthOf(cells[column]), 40)), 1));
  return rows.map((cells) => `| ${cells.map((cell, column) => cell + " ".repeat(Math.max(widths[column] - widthOf(cell), 0))).join(" | ")} |`).join("\n");
}

// `kind` is "rows", "data" or "cases". Only data has numbers as the keys in its first column.
export function tableLines(rows, kind, units) {
  const headed = !rows[0].slice(1).some(isNumber);
  let [head, ...body] = headed ? rows : [rows[0].map(() => ""), ...rows];
  const inBrackets = (cell) => cell.replace(/^[([（［](.*)[)\]）］]$/, "$1");
  if (body.length > 1 && body[0].slice(1).some(Boolean) && body[0].slice(1).every((cell) => !cell || isUnit(inBrackets(cell), units))) {
    const stated = body.shift();
    head = head.map((text, column) => (stated[column] && isUnit(inBrackets(stated[column]), units) ? `${text} [${inBrackets(stated[column])}]` : text));
  }
  const measured = body.every(([cell]) => /^[-+]?[\d.,]+$/.test(cell)) && !body.every(([cell], index) => cell === String(index + 1) && !/[([（]/.test(head[0]));
  if (measured && kind !== "data") [head, ...body] = [["No.", ...head], ...body.map((cells, index) => [String(index + 1), ...cells])];
  const taken = new Set();
  return barred([head.map((text, column) => (column || (measured && kind === "data") ? header(text, units, taken) : text || "No.")), ...body]);
}

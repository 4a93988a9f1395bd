// CSV text as records. A record keeps its own text, so that only a changed one is written anew.

export function records(text, separator) {
  const mark = separator === "\t" ? "\\t" : `\\${separator}`;
  const cell = new RegExp(`(?: *"((?:[^"]|"")*)"[ \\u3000]*|([^${mark}\\n]*))(${mark}|\\n|$)`, "y");
  const found = [];
  for (let line = 1; cell.lastIndex < text.length; ) {
    const [start, cells] = [cell.lastIndex, []];
    let end;
    do {
      const [, quoted, plain, after] = cell.exec(text);
      cells.push(quoted?.replaceAll('""', '"') ?? plain);
      end = after;
    } while (end === separator);
    const raw = text.slice(start, cell.lastIndex - end.length);
    found.push({ line, cells, raw });
    line += raw.includes("\n") ? raw.split("\n").length : 1;
  }
  return found;
}

export function written(cells, separator) {
  const quoted = (cell) => (cell.includes(separator) || /["\n]/.test(cell) ? `"${cell.replaceAll('"', '""')}"` : cell);
  return cells.map(quoted).join(separator);
}

export function likelySeparator(text) {
  const count = (mark) => text.slice(0, 2000).split(mark).length;
  return [",", "\t", ";"].reduce((best, mark) => (count(mark) > count(best) ? mark : best));
}

// What a spreadsheet puts on the clipboard.
export const pastedCells = (text) => records(text.replace(/\r\n?/g, "\n"), "\t").map(({ cells }) => cells.map((cell) => cell.replace(/\s*\n\s*/g, " ").trim()));

// Pastes a block of cells into a table. It changes only the cells that the block holds, and names the rest.
import { folded, indexOfName, rowsOf } from "./desk.clipboard.js";
import { byId } from "./desk.page.js";
import { addRow, cellsIn, headingOf, nameOf, rowsIn, textBoxIn, write } from "./desk.table.js";

const READING = /^([^\p{L}]*\d|[^\p{L}]*$|ー+$|欠測$|未計算$)/u;
const NUMBER = /^[-+−]?[\d.,]+(m|mm|m3\/s|ミリ)?$/;
const TIME_HEADING = /\d[:時分日]|\d\/\d|\d-\d+-\d|現況|予測/;
const MOST_NAMED = 20;

export function paste(event) {
  const start = event.target.closest?.("form td");
  const lines = start && blockFor(event.target, event.clipboardData.getData("text"));
  if (!lines) return;
  event.preventDefault();
  const table = start.closest("table");
  const headings = table.matches(".numbers") ? headingsOn(lines) : [];
  const unplaced = headings.map((texts) => `「${texts.join(" ").trim()}」（見出しの行です）`);
  for (const [texts, row, column] of targets(lines.slice(headings.length), start)) {
    if (row) unplaced.push(...fill(row, column, texts));
    else if (texts.some(Boolean)) unplaced.push(`「${texts.join(" ").trim()}」（入れる行がありません）`);
  }
  tell(table, unplaced);
  event.target.dispatchEvent(new Event("input", { bubbles: true }));
}

// Null for ordinary text, which the browser pastes at the caret.
function blockFor(control, text) {
  const lines = rowsOf(text);
  const isFromSheet = /\t|^"[^]*\n[^]*"\s*$/.test(text);
  if (isFromSheet) return lines;
  if (control.matches("textarea")) return null;
  if (!control.closest(".numbers")) return lines.length > 1 ? lines : null;
  // From a mail or a web page, numbers come with spaces between them.
  const spaced = lines.map(([line]) => line.split(/\s+(?![\s(（]|m\b)/));
  // Even one cell replaces the number that is there: at the caret, 1 and 2.5 would make 12.5.
  return text ? spaced : null;
}

// The lines on top that give times and no number. Taken for readings, they would move every station down a row.
function headingsOn(lines) {
  const isHeading = (cells) => cells.some((cell) => TIME_HEADING.test(cell)) && !cells.some((cell) => NUMBER.test(cell));
  const first = lines.findIndex((texts) => !isHeading(texts.map(folded)));
  return first < 0 ? lines : lines.slice(0, first);
}

// For each line: its texts, its row if it has one, and the column of its first text.
function targets(lines, start) {
  const table = start.closest("table");
  const rows = rowsIn(table);
  const column = cellsIn(start.parentElement).indexOf(start);
  const names = lines.map(([first]) => first);
  const rowNamed = (name, known) => {
    const isRepeated = names.filter((other) => folded(other) === folded(name)).length > 1;
    return isRepeated ? undefined : rows[indexOfName(name, known, names)];
  };

  // The rows are headed by names, as those of the readings are.
  if (nameOf(start.parentElement)) {
    const headings = rows.map(nameOf);
    const hasKnownName = names.some((name) => indexOfName(name, headings, names) >= 0);
    const hasNamesOnly = table.matches(".numbers") && !names.some((name) => READING.test(folded(name)));
    if (hasKnownName || hasNamesOnly) {
      return lines.map((line) => {
        const row = rowNamed(line[0], headings);
        return [row ? line.slice(1) : line, row, 0];
      });
    }
  }

  const hasHeadings = names[0] && folded(names[0]) === folded(headingOf(start));
  const body = hasHeadings ? lines.slice(1) : lines;

  // The names are typed in this column. A row has facts that the table does not show, so it keeps its name.
  if (/\.(name|station)$/.test(textBoxIn(start)?.name)) {
    const typed = rows.map((row) => textBoxIn(cellsIn(row)[column]).value.trim());
    if (names.some((name) => rowNamed(name, typed))) {
      const blank = rows.filter((_, index) => !typed[index]);
      return body.map((line) => {
        const row = rowNamed(line[0], typed);
        return row ? [line.slice(1), row, column + 1] : [line, blank.shift() ?? rowAdded(table, line), column];
      });
    }
  }

  const below = rows.slice(rows.indexOf(start.parentElement));
  return body.map((line) => [line, below.shift() ?? rowAdded(table, line), column]);
}

function rowAdded(table, line) {
  return line.some(Boolean) ? addRow(table) : null;
}

// Gives what it could not place.
function fill(row, column, texts) {
  const cells = cellsIn(row).slice(column);
  const hasForecasts = row.closest("table").querySelector("[data-step]");
  const unplaced = [];
  (hasForecasts ? withLaterForecasts(texts, cells.length) : texts).forEach((text, index) => {
    const cell = cells[index];
    if (cell ? write(cell, text) : !text) return;
    const place = nameOf(row) ?? `${row.sectionRowIndex + 1}行目`;
    unplaced.push(`「${text}」（${place}${cell ? `の「${headingOf(cell)}」には入りません` : "に入れる列がありません"}）`);
  });
  return unplaced;
}

// Forecasts beyond the last column stay in the last cell, where they are read too.
function withLaterForecasts(texts, columns) {
  const end = texts.findLastIndex(Boolean) + 1;
  if (end <= columns) return texts;
  const later = texts.slice(columns - 1, end).map((text) => text || "-");
  return [...texts.slice(0, columns - 1), later.join(" ")];
}

function tell(table, unplaced) {
  byId("passed")?.remove();
  if (!unplaced.length) return;
  const note = Object.assign(document.createElement("p"), { id: "passed", className: "error lines", role: "alert" });
  const named = unplaced.slice(0, MOST_NAMED).map((text) => text.replaceAll("\n", " "));
  const more = unplaced.length > MOST_NAMED ? [`ほか${unplaced.length - MOST_NAMED}件`] : [];
  note.textContent = ["次の内容は、貼り付けられませんでした。", ...named, ...more].join("\n");
  (table.closest(".scroll") ?? table).after(note);
  note.scrollIntoView({ block: "nearest" });
}

// A table in a form: its rows and cells, writing into a cell, and adding a row.
import { folded } from "./desk.clipboard.js";
import { all } from "./desk.page.js";

export const CONTROLS = "input:not([type=hidden]), select, textarea";
const MOST_ROWS = 200;
const YES = /^(○|〇|◯|✓|はい|有|あり|true|yes|1)$/i;
const NO = /^(|×|-|いいえ|無|なし|false|no|0)$/i;

export const rowsIn = (table) => all("tbody tr", table).filter((row) => row.querySelector(CONTROLS));
export const cellsIn = (row) => [...row.cells].filter((cell) => cell.querySelector(CONTROLS));
export const textBoxIn = (cell) => cell.querySelector("input:not([type=hidden], [type=checkbox], [type=radio], [type=file]), textarea");
export const headingOf = (cell) => cell.closest("table").tHead?.rows[0].cells[cell.cellIndex]?.firstChild?.textContent.trim() ?? "";
export const nameOf = (row) => row.dataset.row ?? row.querySelector("th")?.textContent;

// Whether the cell could take the text. If not, it is left as it was.
export function write(cell, text) {
  const select = cell.querySelector("select");
  const ticks = all("[type=checkbox]", cell);
  const box = textBoxIn(cell);
  if (select) return choose(select, text);
  if (ticks.some((tick) => tick.hasAttribute("value"))) return pick(ticks, box, text);
  if (ticks.length) return flag(ticks[0], text);
  if (!box) return !text;
  if (box.matches("textarea")) return type(box, text);
  // Two numbers in one cell would be read as a reading and its forecast.
  if (cell.closest(".numbers") && text.includes("\n")) return false;
  return type(box, text.replace(/\s*\n\s*/g, " "));
}

function type(box, text) {
  if (box.readOnly || box.disabled) return false;
  const before = box.value;
  box.value = text;
  if (box.value || !text) return true;
  box.value = before; // a field for a date or a number drops any other text
  return false;
}

function isCalled(text, value, label) {
  return [value, label].some((name) => folded(name) === folded(text));
}

function choose(select, text) {
  const option = [...select.options].find((option) => isCalled(text, option.value, option.text));
  if (option) option.selected = true;
  return Boolean(option) || !text;
}

function flag(tick, text) {
  if (!YES.test(folded(text)) && !NO.test(folded(text))) return false;
  tick.checked = YES.test(folded(text));
  return true;
}

// Each word ticks its box. The other words go to the cell's text box, if it has one.
function pick(ticks, box, text) {
  const tickFor = (word) => ticks.find((tick) => isCalled(word, tick.value, tick.labels[0]?.textContent ?? ""));
  const words = tickFor(text) && text ? [text] : text.split(/[\s,、，]+/).filter(Boolean);
  const others = words.filter((word) => !tickFor(word));
  if (others.length && !box) return false;
  const picked = words.map(tickFor);
  for (const tick of ticks) tick.checked = picked.includes(tick);
  if (box) box.value = others.join("、");
  return true;
}

// Does what the table's button "add:PLACE" does, without leaving the screen. Gives the row, or null.
export function addRow(table) {
  const form = table.closest("form");
  const rows = rowsIn(table);
  const last = rows.at(-1);
  const place = last.id.replace(/\.\d+$/, "");
  const canGrow = all("button", form).some((button) => button.value === `add:${place}`);
  if (!canGrow || rows.length >= MOST_ROWS) return null;
  const tree = JSON.parse(form.elements.tree.value);
  const count = place.split(".").reduce((holder, step) => holder[step], tree).push({});
  form.elements.tree.value = JSON.stringify(tree);
  const row = blankCopy(last, `${place}.${count - 1}`, `${count}行目`);
  last.after(row);
  for (const cell of cellsIn(row)) cell.querySelector("[aria-label]")?.setAttribute("aria-label", `${count}行目 ${headingOf(cell)}`);
  return row;
}

function blankCopy(model, id, label) {
  const row = model.cloneNode(true);
  row.id = id;
  for (const note of all(".error, .remark", row)) note.remove();
  for (const part of all("[id]", row)) part.id = part.id.replace(model.id, id);
  for (const control of all(CONTROLS, row)) {
    control.name = control.name.replace(model.id, id);
    control.removeAttribute("aria-invalid");
    if (control.matches("select")) control.selectedIndex = 0;
    else if (control.type === "checkbox") control.checked = false;
    else control.value = "";
  }
  for (const button of all("button", row)) {
    button.value = button.value.replace(model.id, id);
    button.setAttribute("aria-label", `${label} ${button.textContent}`);
  }
  return row;
}

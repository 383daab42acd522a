// Keeps what is typed in any form until the desk has accepted it, and puts it back after an interruption.
import { editsOn, forget, forgetDraft, forgetOld, put, take } from "./desk.kept.js";
import { all, byId, load, reveal } from "./desk.page.js";

const FORMS = "form[method=post]";
const CONTROLS = "input:not([type=hidden], [type=file], [type=submit]), select, textarea";
const NOT_TYPING = ["token", "overwrites"];
const PAGE = location.pathname + location.search;
const SENT = "sent";

// A form is known by where it posts, unless several addresses lead to it.
const nameOf = (form) => form.dataset.keep ?? new URL(form.getAttribute("action") ?? "", location.href).pathname;
const typedIn = (form) => [...new FormData(form)].filter(([name, value]) => typeof value === "string" && !NOT_TYPING.includes(name));
const isTick = (control) => control.matches("[type=checkbox], [type=radio]");
const stateOf = (control) => JSON.stringify([control.name, control.value, control.checked]);

const editsIn = (form) => all("input:not([type]), textarea", form).filter((box) => box.value !== box.defaultValue).map((box) => box.value);

export const keepTyping = (form) => put(nameOf(form), typedIn(form), editsIn(form));
export const forgetTyping = (form) => forget(nameOf(form));

export function startKeeping() {
  forgetOld();
  forgetAccepted();
  // A reload, or Back, then asks for the screen, and does not post its form again.
  history.replaceState(null, "", location.href);
  // Back may show the screen from memory, with typing that has since been issued or discarded.
  addEventListener("pageshow", (event) => event.persisted && location.reload());
  document.addEventListener("input", ({ target }) => {
    if (target.closest(FORMS) && !target.matches("[type=file]")) keepTyping(target.closest(FORMS));
  });
  document.addEventListener("submit", noteSent);
  document.addEventListener("click", ({ target }) => target.matches("[data-forget]") && startAgain(target));
  resume(document);
  if (byId("stranded")) showStranded(byId("stranded"));
}

// The screen could not be opened, as when another tab has issued its draft. What was typed can still be copied.
function showStranded(note) {
  const texts = editsOn(location.pathname);
  note.querySelector("textarea").value = texts.join("\n");
  note.hidden = !texts.length;
}

export function resume(part) {
  for (const form of all(FORMS, part)) {
    if (form.dataset.typing === "saved") forgetTyping(form);
    else if (form.dataset.typing === "unsaved") keepTyping(form);
    else restore(form);
  }
}

// The next screen judges whether the desk accepted the form.
function noteSent({ target: form, defaultPrevented }) {
  if (defaultPrevented) return;
  sessionStorage.setItem(SENT, JSON.stringify({ page: PAGE, form: nameOf(form), draft: form.dataset.finishes }));
}

// The desk redirects after a form that it accepts. What was typed is then in a file, or was discarded with one.
function forgetAccepted() {
  const sent = JSON.parse(sessionStorage.getItem(SENT));
  sessionStorage.removeItem(SENT);
  const wasRedirected = performance.getEntriesByType("navigation")[0].redirectCount > 0;
  if (!(sent && wasRedirected && document.referrer === location.origin + sent.page)) return;
  forget(sent.form);
  if (sent.draft) forgetDraft(sent.draft);
}

function startAgain(button) {
  const forms = button.form ? [button.form] : all(FORMS);
  forms.forEach(forgetTyping);
  location.reload();
}

async function restore(form) {
  const typed = take(nameOf(form));
  if (!typed) return;
  const before = all(CONTROLS, form).map(stateOf);
  const isLaidOutByDesk = "opened" in form.elements;
  if (!isLaidOutByDesk) fillIn(form, typed);
  else if (!(await layOut(form, typed))) return;
  const controls = all(CONTROLS, form);
  if (controls.map(stateOf).join() === before.join()) {
    if (isLaidOutByDesk) forgetTyping(form); // it was saved after all
    return;
  }
  controls.filter((control) => !before.includes(stateOf(control))).forEach(reveal);
  form.dispatchEvent(new Event("restored"));
  byId("restored").hidden = false;
}

function fillIn(form, typed) {
  const left = [...typed];
  for (const control of all(CONTROLS, form)) {
    const index = left.findIndex(([name, value]) => name === control.name && (!isTick(control) || value === control.value));
    const value = index < 0 ? null : left.splice(index, 1)[0][1];
    if (isTick(control)) control.checked = value !== null;
    else if (value !== null) control.value = value;
  }
}

// Rows may have been added, and others may have changed the file or issued a record, so the desk makes the form anew.
async function layOut(form, typed) {
  const body = new URLSearchParams([...typed, ["token", form.elements.token.value], ["act", "restore"]]);
  form.inert = true;
  const answer = await load(location.href, { method: "POST", body });
  form.inert = false;
  const fresh = answer && byId(form.getAttribute("id"), answer.page);
  if (fresh) form.innerHTML = fresh.innerHTML;
  return Boolean(fresh);
}

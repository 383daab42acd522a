// Starts each script on the parts of the screen that it serves, and renews the screen.
import { autosave } from "./desk.autosave.js";
import { resume, startKeeping } from "./desk.keeping.js";
import { moveOnEnter } from "./desk.keys.js";
import { all, byId, load, reveal, show } from "./desk.page.js";
import { paste } from "./desk.paste.js";

function showTimes(form) {
  for (const label of all("[data-step]")) {
    const time = new Date(Date.parse(`${form.elements.observed.value}Z`) + label.dataset.step * form.elements.step.value * 60000);
    label.textContent = isNaN(time) ? "" : time.toISOString().slice(11, 16);
  }
}

function followTimes(form) {
  showTimes(form);
  for (const change of ["input", "restored"]) form.addEventListener(change, () => showTimes(form));
}

function acceptDrops(form) {
  const mark = (on) => document.body.classList.toggle("dragging", on);
  addEventListener("dragover", (event) => (event.preventDefault(), mark(true)));
  addEventListener("dragleave", () => mark(false));
  addEventListener("drop", (event) => {
    event.preventDefault();
    mark(false);
    const input = form.querySelector("[type=file]"), files = event.dataTransfer.files;
    if (files.length > 1 && !input.multiple) return alert("電文は、1つずつ取り込んでください。");
    input.files = files;
    form.requestSubmit();
  });
}

// Only a change is put in place, and focus goes back to the same link, so the keyboard keeps its place.
async function renew(part, shown) {
  const busy = document.querySelector("[data-busy]");
  await new Promise((resolve) => setTimeout(resolve, busy ? 500 : 5000));
  const answer = await load(part.dataset.live), fresh = answer?.ok && (byId(part.id, answer.page) ?? answer.page.body);
  if (fresh && fresh.innerHTML.trim() !== shown) {
    const focused = part.contains(document.activeElement) && document.activeElement.getAttribute("href");
    const open = all("details[open] a", part).map((link) => link.getAttribute("href"));
    part.innerHTML = shown = fresh.innerHTML.trim();
    part.toggleAttribute("data-busy", "busy" in fresh.dataset);
    resume(part);
    for (const link of all("a", part)) {
      if (open.includes(link.getAttribute("href"))) reveal(link);
      if (link.getAttribute("href") === focused) link.focus({ preventScroll: true });
    }
  }
  renew(part, shown);
}

document.addEventListener("keydown", moveOnEnter);
document.addEventListener("paste", paste);
all("form[data-autosave]").forEach(autosave);
startKeeping();
all("form[data-drop]").forEach(acceptDrops);
all("[data-live]").forEach((part) => renew(part, part.innerHTML.trim()));
all("form:has([data-step])").forEach(followTimes);
all("input[data-show]").forEach((input) => show(input.dataset.show));
all(".remark:not(.warning)").forEach(reveal);
document.querySelector("[data-focus]")?.focus();
document.addEventListener("click", (event) => event.target.matches("button[data-show]") && show(event.target.dataset.show));
document.addEventListener("invalid", (event) => reveal(event.target), true);

// Records each call without leaving the screen. A renewal replaces no field, so nothing typed is lost.
import { all, byId, load } from "./desk.page.js";

const IME_KEY = 229; // Safari ends the composition before it tells of the key, and gives only this code
// The fields of a row that each act has put in the log.
const RECORDED = { confirm: ".taker, .call-time", no_answer: ".call-time" };

const form = byId("calls");
const rows = () => all("tbody tr", form);
let lastRequest = Promise.resolve();

// One request at a time, so that an older answer never replaces a newer.
function ask(options) {
  lastRequest = lastRequest.then(async () => {
    const answer = await load(form.getAttribute("action"), options);
    if (answer) showChanges(answer.page);
    return answer;
  });
  return lastRequest;
}

function showChanges(page) {
  for (const part of all("[data-renewed]", form)) {
    const fresh = byId(part.id, page);
    if (fresh && fresh.innerHTML !== part.innerHTML) part.innerHTML = fresh.innerHTML;
  }
  if (byId("calls", page)) followList(page);
}

// A body that has left the list keeps its row while anything is typed in it.
function followList(page) {
  for (const row of all("#calls tbody tr", page)) {
    if (!byId(row.id)) form.querySelector("tbody").append(row.cloneNode(true));
  }
  for (const row of rows()) {
    const hasTyping = all("input", row).some((field) => field.value);
    if (!byId(row.id, page) && !hasTyping) row.remove();
  }
}

async function send(event) {
  event.preventDefault();
  const row = event.submitter.closest("tr");
  const [act] = event.submitter.value.split(":");
  const focused = document.activeElement;
  const sent = new FormData(form, event.submitter);
  const answer = await ask({ method: "POST", body: sent });
  if (!answer) return byId("offline").scrollIntoView({ block: "nearest" });
  const refusal = showRefusal(answer, row);
  if (!refusal && act in RECORDED) clear(all(RECORDED[act], row), sent);
  const hasMovedOn = ![focused, document.body].includes(document.activeElement);
  if (!hasMovedOn) (refusal ? form.elements[refusal.dataset.field] : nextControl(act, row))?.focus();
  refusal?.scrollIntoView({ block: "nearest" });
}

// A row's refusal stays until that row is sent again, whatever is done in the others.
function showRefusal(answer, row) {
  const general = byId("calls-error");
  const inRow = row?.querySelector("[data-refusal]");
  general.replaceChildren();
  inRow?.replaceChildren();
  if (answer.ok) return null;
  const refusal = answer.page.querySelector("[data-refusal] > *, main > .error:not([hidden])");
  if (!refusal) return general.appendChild(unexplainedFailure());
  const isAboutRow = refusal.parentElement.id === inRow?.id;
  return (isAboutRow ? inRow : general).appendChild(refusal);
}

function unexplainedFailure() {
  const textContent = "記録できませんでした。もう一度押してください。";
  return Object.assign(document.createElement("p"), { className: "error", role: "alert", textContent });
}

// Not a field that has been typed in since it was sent.
function clear(fields, sent) {
  for (const field of fields) if (field.value === sent.get(field.name)) field.value = "";
  form.dispatchEvent(new Event("input", { bubbles: true }));
}

// After a call, the next body that is still to be told. Otherwise the same body.
function nextControl(act, row) {
  const every = rows();
  const start = every.indexOf(row) + (act in RECORDED ? 1 : 0);
  const onward = [...every.slice(Math.max(start, 0)), ...every];
  const waiting = onward.find((other) => !other.querySelector("[data-receipt]"));
  return waiting?.querySelector(".taker") ?? form.querySelector(".go a");
}

function confirmOnEnter(event) {
  const entry = event.target.closest(".call-entry");
  if (event.key !== "Enter" || !entry || event.target.matches("button")) return;
  event.preventDefault();
  event.stopPropagation(); // elsewhere on the desk, Enter moves down a row
  const confirmsConversion = event.isComposing || event.keyCode === IME_KEY;
  if (!confirmsConversion && !event.repeat) form.requestSubmit(entry.querySelector("[value^=confirm]"));
}

function renew() {
  setTimeout(() => ask().then(renew), form.querySelector("[data-sending]") ? 1000 : 5000);
}

// The second half of a double click could land on the button that undoes the first.
form.addEventListener("click", (event) => event.detail > 1 && event.target.closest("button") && event.preventDefault());
form.addEventListener("keydown", confirmOnEnter);
form.addEventListener("submit", send);
renew();

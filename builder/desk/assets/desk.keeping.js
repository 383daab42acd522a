// Keeps what is typed: in this browser until the desk has accepted it, and in a draft's file as it is typed.
import { all, byId, load, reveal } from "./desk.page.js";

const KEEP_MS = 12 * 3600 * 1000;
const PAGE = location.pathname + location.search; // the key of what is kept for this screen
const SENT = "sent";

const typedIn = (form) => [...new FormData(form)].filter(([name, value]) => name !== "token" && typeof value === "string");
const keptUnder = (key) => JSON.parse(localStorage.getItem(key));
const keptPages = () => Object.keys(localStorage).filter((key) => key.startsWith("/"));

function store(form) {
  localStorage.setItem(PAGE, JSON.stringify({ version: form.dataset.keep, at: Date.now(), typed: typedIn(form) }));
}

// The next screen judges whether the desk accepted the form.
export function noteSent(event) {
  const action = new URL(event.target.getAttribute("action") ?? "", location.href);
  const draft = action.pathname.match(/\/bulletins\/.+/)?.[0];
  sessionStorage.setItem(SENT, JSON.stringify({ page: PAGE, draft }));
}

// The desk redirects after a form that it accepts. What was typed is then in a file, or was discarded with one.
export function forgetFinished() {
  const sent = JSON.parse(sessionStorage.getItem(SENT));
  sessionStorage.removeItem(SENT);
  const wasRedirected = performance.getEntriesByType("navigation")[0].redirectCount > 0;
  const wasAccepted = sent && wasRedirected && document.referrer === location.origin + sent.page;
  for (const key of keptPages()) {
    const isFinished = wasAccepted && (key === sent.page || (sent.draft && key.includes(sent.draft)));
    if (isFinished || Date.now() - keptUnder(key).at > KEEP_MS) localStorage.removeItem(key);
  }
}

export function keep(form) {
  const tree = form.elements.tree;
  form.addEventListener("input", () => store(form));
  // "Back" may show the screen from memory, with input that has since been issued or discarded.
  addEventListener("pageshow", (event) => event.persisted && location.replace(PAGE));
  for (const button of all("[data-forget]")) {
    button.addEventListener("click", () => {
      localStorage.removeItem(PAGE);
      location.assign(PAGE);
    });
  }
  if (tree?.dataset.show === "kept") byId("restored").hidden = false;
  if (!(tree && "posted" in tree.dataset)) restore(form);
  else if ("autosave" in form.dataset) localStorage.removeItem(PAGE); // the post is in the file
  else store(form);
}

// Only while the file, or the bulletin before it, is as it was.
function restore(form) {
  const kept = keptUnder(PAGE);
  if (kept?.version !== form.dataset.keep) return;
  if (JSON.stringify(kept.typed) === JSON.stringify(typedIn(form))) return;
  if (form.elements.tree) return repost(form, kept.typed);
  const left = [...kept.typed];
  for (const input of all("input:not([type=hidden], [type=file]), select, textarea", form)) {
    const isTicked = input.matches("[type=checkbox], [type=radio]");
    const index = left.findIndex(([name, value]) => name === input.name && (!isTicked || value === input.value));
    const value = index < 0 ? null : left.splice(index, 1)[0][1];
    const before = isTicked ? input.checked : input.value;
    if (isTicked) input.checked = value !== null;
    else if (value !== null) input.value = value;
    if (before !== (isTicked ? input.checked : input.value)) reveal(input);
  }
  byId("restored").hidden = false;
}

// Rows may have been added or removed, so the desk lays the form out again.
function repost(form, typed) {
  const copy = Object.assign(document.createElement("form"), { method: "post", hidden: true });
  for (const [name, value] of [...typed, ["token", form.elements.token.value], ["act", "show:kept"]]) {
    copy.append(Object.assign(document.createElement("input"), { type: "hidden", name, value }));
  }
  document.body.appendChild(copy).submit();
}

function withoutUploads(form) {
  const body = new FormData(form);
  body.delete("upload");
  return body;
}

export function autosave(form) {
  let timer, saving, dirty;
  async function save() {
    dirty = false;
    const answer = await load(location.href, { method: "POST", body: withoutUploads(form) });
    byId("saved").textContent = answer?.ok ? "保存しました" : "保存できていません";
    for (const part of all("[data-follows]")) {
      const fresh = answer && byId(part.id, answer.page);
      if (fresh && fresh.innerHTML !== part.innerHTML) part.innerHTML = fresh.innerHTML;
    }
    if (!answer?.ok) return;
    form.dataset.keep = form.elements.version.value = answer.page.querySelector("[name=version]").value;
    if (dirty) store(form);
    else localStorage.removeItem(PAGE);
    const frame = byId("page"), top = frame.contentWindow.scrollY;
    frame.onload = () => frame.contentWindow.scrollTo(0, top);
    frame.contentWindow.location.replace(byId("page", answer.page).getAttribute("src"));
  }
  form.addEventListener("input", () => {
    dirty = true;
    byId("saved").textContent = "";
    clearTimeout(timer);
    timer = setTimeout(() => {
      const own = (saving = Promise.resolve(saving).then(save).finally(() => saving === own && (saving = null)));
    }, 700);
  });
  // The screen may be left before the timer ends, and the draft then changed from another.
  addEventListener("pagehide", () => dirty && navigator.sendBeacon(location.href, withoutUploads(form)));
  // A save that is under way changes the version, and must not look like someone else's edit.
  form.addEventListener("submit", (event) => {
    clearTimeout(timer);
    dirty = false; // the form itself carries what was typed
    if (!saving) return;
    event.preventDefault();
    saving.then(() => form.requestSubmit(event.submitter));
  });
}

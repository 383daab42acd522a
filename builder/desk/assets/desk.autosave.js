// Saves a draft as it is typed, and renews its remarks and its page.
import { forgetTyping, keepTyping } from "./desk.keeping.js";
import { all, byId, load } from "./desk.page.js";

const PAUSE_MS = 700;

function bodyOf(form) {
  const body = new FormData(form);
  body.delete("upload");
  body.set("act", "autosave");
  return body;
}

function follow(page) {
  for (const part of all("[data-follows]")) {
    const fresh = byId(part.id, page);
    if (fresh && fresh.innerHTML !== part.innerHTML) part.innerHTML = fresh.innerHTML;
  }
}

function renewPreview(page) {
  const frame = byId("page");
  const top = frame.contentWindow.scrollY;
  frame.onload = () => frame.contentWindow.scrollTo(0, top);
  frame.contentWindow.location.replace(byId("page", page).getAttribute("src"));
}

export function autosave(form) {
  let timer, saving, dirty;

  async function save() {
    dirty = false;
    const answer = await load(location.href, { method: "POST", body: bodyOf(form) });
    const fresh = answer && byId("editor", answer.page);
    if (fresh) follow(answer.page);
    if (fresh?.dataset.typing !== "saved") {
      byId("saved").textContent = "保存できていません";
      return;
    }
    form.elements.opened.value = fresh.elements.opened.value;
    if (dirty) keepTyping(form);
    else forgetTyping(form);
    byId("saved").textContent = dirty ? "" : "保存しました";
    renewPreview(answer.page);
  }

  // One save at a time, since each counts its changes from the last.
  function saveNext() {
    const next = Promise.resolve(saving).then(save);
    saving = next;
    next.finally(() => saving === next && (saving = null));
  }

  form.addEventListener("input", ({ target }) => {
    byId("saved").textContent = "";
    // A file cannot be kept, so it is attached at once.
    if (target.matches("[type=file]")) return form.requestSubmit(form.querySelector("button[value=save]"));
    dirty = true;
    clearTimeout(timer);
    timer = setTimeout(saveNext, PAUSE_MS);
  });
  form.addEventListener("restored", saveNext);
  // The screen may be left before the pause ends, and the draft then changed from another.
  addEventListener("pagehide", () => dirty && navigator.sendBeacon(location.href, bodyOf(form)));
  form.addEventListener("submit", (event) => {
    clearTimeout(timer);
    dirty = false; // the form itself carries what was typed
    if (!saving) return;
    // A save that is under way must not look like someone else's edit.
    event.preventDefault();
    saving.then(() => form.requestSubmit(event.submitter));
  });
}

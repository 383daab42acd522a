// Where unsaved typing is kept. Each tab has a copy of its own, which no other tab can replace,
// and leaves another for a new tab to find, in case it is closed.

const KEEP_MS = 12 * 3600 * 1000;
const PREFIX = "typing:";
const TAB = sessionStorage.getItem("tab") ?? String(Math.random());
sessionStorage.setItem("tab", TAB);

// Each is {key, form, page, at, typed, edits, source}. `source` is another tab's entry that this tab has shown.
function entriesIn(storage) {
  const keys = Object.keys(storage).filter((key) => key.startsWith(PREFIX));
  return keys.map((key) => JSON.parse(storage.getItem(key)));
}

function dropWhere(isOver) {
  for (const storage of [sessionStorage, localStorage]) {
    for (const entry of entriesIn(storage).filter(isOver)) storage.removeItem(entry.key);
  }
}

const keyOf = (form) => `${PREFIX}${TAB}:${form}`;
const inThisTab = (form) => JSON.parse(sessionStorage.getItem(keyOf(form)));

// This tab's typing, or else the latest of another tab.
export function take(form) {
  if (inThisTab(form)?.typed) return inThisTab(form).typed;
  const latest = entriesIn(localStorage).filter((entry) => entry.form === form).sort((a, b) => b.at - a.at)[0];
  if (!latest) return null;
  const shown = { ...latest, key: keyOf(form), typed: null, source: { key: latest.key, at: latest.at } };
  sessionStorage.setItem(shown.key, JSON.stringify(shown));
  return latest.typed;
}

export function put(form, typed, edits) {
  const entry = { key: keyOf(form), form, page: location.pathname, at: Date.now(), typed, edits, source: inThisTab(form)?.source };
  for (const storage of [sessionStorage, localStorage]) storage.setItem(entry.key, JSON.stringify(entry));
}

// What the other tab has typed since stays.
export function forget(form) {
  const source = inThisTab(form)?.source;
  dropWhere((entry) => entry.key === keyOf(form) || (entry.key === source?.key && entry.at === source.at));
}

export const editsOn = (page) => entriesIn(sessionStorage).filter((entry) => entry.page === page).flatMap((entry) => entry.edits);
export const forgetDraft = (name) => dropWhere((entry) => decodeURIComponent(entry.page).endsWith(`/${name}`));
export const forgetOld = () => dropWhere((entry) => Date.now() - entry.at > KEEP_MS);

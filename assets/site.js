// Adds "N分前", word of a newer bulletin, and the search. Every page is whole without it.
"use strict";

const MINUTE = 60000;

function element(tag, text, href) {
  const made = document.createElement(tag);
  made.textContent = text;
  if (href !== undefined) made.href = href;
  return made;
}

function showAges() {
  for (const time of document.querySelectorAll("time[data-ago]")) {
    const minutes = Math.floor((Date.now() - Date.parse(time.dateTime)) / MINUTE);
    const words =
      minutes < 60 ? `${minutes}分前`
      : minutes < 1440 ? `${Math.floor(minutes / 60)}時間${minutes % 60}分前`
      : `${Math.floor(minutes / 1440)}日前`;
    const label = time.querySelector("span") || time.appendChild(element("span", ""));
    label.className = "nowrap screen";
    label.textContent = minutes < 0 ? "" : `（${words}）`;
  }
}

async function checkForNews(box) {
  let state = "current";
  try {
    const abort = new AbortController();
    setTimeout(() => abort.abort(), 15000);
    // Not revalidated: Last-Modified cannot tell apart two builds within one second.
    const response = await fetch(box.dataset.check, { cache: "no-store", signal: abort.signal });
    if (!response.ok) throw new Error(response.statusText);
    if (!(await response.json()).revisions.includes(box.dataset.revision)) state = "newer";
  } catch {
    // Word of a newer bulletin outranks a later failure to check.
    state = box.dataset.state === "newer" ? "newer" : "unchecked";
  }
  if (state === box.dataset.state) return;
  box.dataset.state = state;
  box.textContent = "";
  if (state === "current") return;
  const notice = box.appendChild(element("p", ""));
  const words = state === "newer"
    ? "新しい発表があります。この表示は最新ではありません。"
    : "最新かどうかを確認できません。この表示は古いおそれがあります。";
  const link = element("a", "最新の情報を開く", box.dataset.latest || location.pathname);
  link.target = "_self";
  notice.append(element("strong", words), link);
}

// Hiragana, katakana, half-width kana and ヶ/ケ all match one another.
function folded(text) {
  return text.normalize("NFKC").toLowerCase().replace(/[^\S\t]/g, "").replace(/ヶ/g, "ケ")
    .replace(/[ァ-ヶ]/g, (kana) => String.fromCharCode(kana.charCodeAt(0) - 0x60));
}

function matches(query) {
  const byName = [];
  const byPart = [];
  for (const [path, name, reading, group, parts] of window.hayamiPlaces) {
    const within = parts.filter((part) => folded(part).includes(query) || folded(name + part).startsWith(query));
    if (folded(`${group}${name}\t${reading}`).includes(query)) byName.push([path, name, group]);
    else if (within.length) {
      const names = within.slice(0, 3).map((part) => part.split("\t")[0]);
      byPart.push([path, name, `${group}　${names.join("、")}`]);
    }
  }
  return [...byName, ...byPart];
}

function enableSearch(box) {
  const [input, count, list] = ["input", "p", "ul"].map((tag) => box.querySelector(tag));
  const root = box.dataset.root;
  const show = () => {
    if (!window.hayamiPlaces) return;
    const query = folded(input.value.trim());
    const found = query ? matches(query) : [];
    list.textContent = "";
    for (const [path, name, detail] of found.slice(0, 30)) {
      const item = list.appendChild(element("li", ""));
      item.append(element("a", name, `${root}${path}index.html`), element("small", detail));
    }
    count.textContent =
      !query ? ""
      : found.length > 30 ? `${found.length}件のうち30件を表示しています。`
      : found.length ? `${found.length}件見つかりました。`
      : "見つかりません。下の一覧から探してください。";
  };
  input.addEventListener("input", show);
  input.addEventListener("focus", () => {
    const script = document.createElement("script");
    script.src = `${root}places.js`;
    script.onload = show;
    script.onerror = () => { count.textContent = "検索を読み込めません。下の一覧から探してください。"; };
    document.head.append(script);
  }, { once: true });
  box.hidden = false;
}

function refresh() {
  if (document.hidden) return;
  showAges();
  document.querySelectorAll("[data-check]").forEach(checkForNews);
}

document.querySelectorAll(".search").forEach(enableSearch);
refresh();
setInterval(refresh, MINUTE);
document.addEventListener("visibilitychange", refresh);
window.addEventListener("online", refresh);

// Adds "N分前", the search and "my municipality", and keeps an open page current. Every page works without it.
"use strict";

const SECOND = 1000;
const MINUTE = 60 * SECOND;
const CHECK_PERIOD = 30 * SECOND;
const CHECK_LIFETIME = 90 * SECOND;
const FIRST_CHECK_WAIT = 3 * SECOND;
const SEND_WAIT = 2 * SECOND;
const CLOCK_AGREEMENT = 5 * MINUTE;
const SCRIPT = document.currentScript;
const HEARTBEAT = new URL("../heartbeat.json", SCRIPT.src);
const SITE_LATEST = new URL("../latest.json", SCRIPT.src);
const SAMPLE = "sample" in SCRIPT.dataset;
const OPENED = Date.now();
const NOTICES = {
  newer: "新しい発表があります。この表示は最新ではありません。",
  unwatched: "このサイトの自動更新が止まっています。新しい発表が出ているおそれがあります。",
  unchecked: "最新かどうかを確認できません。この表示は古いおそれがあります。",
};
// A page may have other words for each of these, as data-says-since and so on.
// With data-says-stale, it has one short sentence in place of every notice.
const WORDS = {
  since: "{time}から確認できていません。",
  checking: "最新の情報を確認中",
  renewed: "表示を更新しました。",
  reload: "最新の情報を開く",
  official: "公式の洪水予報を見る",
};

function pageSays(key) {
  return document.querySelector(".watch").getAttribute(`data-says-${key}`);
}

function wordsFor(key) {
  return pageSays(key) ?? WORDS[key];
}

function element(tag, text, href) {
  const made = document.createElement(tag);
  made.textContent = text;
  if (href !== undefined) made.href = href;
  return made;
}

let phoneIsBehindBy = 0; // the server's clock, in milliseconds

function showAges() {
  // A sample's floods are always fresh: its clock starts just after its latest record.
  const now = SAMPLE ? Date.parse(window.hayamiLatest) + 5 * MINUTE + Date.now() - OPENED : Date.now() + phoneIsBehindBy;
  for (const time of document.querySelectorAll("time[data-ago]")) {
    const minutes = Math.floor((now - Date.parse(time.dateTime)) / MINUTE);
    const words =
      minutes < 60 ? `${minutes}分前`
      : minutes < 1440 ? `${Math.floor(minutes / 60)}時間${minutes % 60}分前`
      : `${Math.floor(minutes / 1440)}日前`;
    const label = time.querySelector("span") || time.appendChild(element("span", ""));
    label.className = "nowrap screen";
    label.textContent = minutes >= 0 ? `（${words}）` : "";
  }
}

async function fetched(address) {
  const abort = new AbortController();
  const timer = setTimeout(() => abort.abort(), 15 * SECOND);
  try {
    // Not revalidated: Last-Modified cannot tell apart two builds within one second.
    const response = await fetch(address, { cache: "no-store", signal: abort.signal });
    return { ok: response.ok, headers: response.headers, text: await response.text() };
  } finally {
    clearTimeout(timer);
  }
}

function identity(node) {
  if (node.nodeType !== Node.ELEMENT_NODE) return node.nodeName;
  const link = node.matches("a") ? node : node.matches("li, article") && node.querySelector("a");
  const kind = (node.getAttribute("class") ?? "").replace(/\b(lv\w|m\w|doubted|tiled)\b/g, "").trim();
  const heading = node.matches("h2, summary") ? node.textContent : "";
  return [node.nodeName, node.id, kind, heading, link && link.getAttribute("href")].join();
}

// Changes only what differs, so that focus, open sections and a search in progress stay.
function patch(old, fresh) {
  if (old.nodeType !== Node.ELEMENT_NODE) {
    if (old.nodeValue !== fresh.nodeValue) old.nodeValue = fresh.nodeValue;
    return;
  }
  if (old.matches(".watch, .search, .remember, .district-finder")) return;
  for (const name of new Set([...old.getAttributeNames(), ...fresh.getAttributeNames()])) {
    if (name === "open" || old.getAttribute(name) === fresh.getAttribute(name)) continue;
    if (fresh.hasAttribute(name)) old.setAttribute(name, fresh.getAttribute(name));
    else old.removeAttribute(name);
  }
  const spare = new Map();
  for (const child of old.childNodes) {
    const key = identity(child);
    spare.has(key) ? spare.get(key).push(child) : spare.set(key, [child]);
  }
  const pairs = [...fresh.childNodes].map((child) => [spare.get(identity(child))?.shift(), child]);
  [...spare.values()].flat().forEach((child) => child.remove());
  let next = old.firstChild;
  for (const [kept, child] of pairs) {
    if (kept) patch(kept, child);
    // Text is moved around elements, since moving an element would take its focus.
    while (kept?.nodeType === Node.ELEMENT_NODE && next.nodeType !== Node.ELEMENT_NODE) {
      const text = next;
      next = next.nextSibling;
      old.append(text);
    }
    if (kept && kept === next) next = next.nextSibling;
    else old.insertBefore(kept || child, next);
  }
}

function keepingPlace(change) {
  const top = (node) => node.getBoundingClientRect().top;
  const inView = (node) => top(node) >= 0 && top(node) < innerHeight && node.offsetHeight;
  const marks = scrollY ? [document.activeElement, ...document.querySelectorAll("main :is(h2, h3, summary, li, tr, p)")] : [];
  const before = marks.filter(inView).map((node) => [node, top(node)]);
  change();
  const [node, was] = before.find(([node]) => node.isConnected) || [];
  if (node) scrollBy(0, top(node) - was);
}

function calmClaims() {
  return document.querySelectorAll("[data-otherwise]");
}

// While an answer is awaited, nothing is known to be wrong.
function asChecking(doubt) {
  if (pageSays("checking")) return doubt && pageSays("checking");
  return doubt.replace(/(レベル)?不明$/, "確認中").replace("確認できません", "確認中です").replace("確認できない", "確認中の");
}

// A page that may be out of date must not say that all is calm.
function showClaims(state = "current") {
  for (const claim of calmClaims()) {
    const doubt = state === "checking" ? asChecking(claim.dataset.otherwise) : claim.dataset.otherwise;
    claim.calm = claim.calm ?? [...claim.childNodes];
    claim.replaceChildren(...(state === "current" ? claim.calm : [doubt]));
  }
}

// Whether the page could be brought up to one of the revisions.
async function renew(box, revisions) {
  const page = new DOMParser().parseFromString((await fetched(location.pathname)).text, "text/html");
  const told = page.querySelector(".watch")?.dataset;
  if (!revisions.includes(told?.revision)) return false;
  keepingPlace(() => {
    patch(document.querySelector("main"), page.querySelector("main"));
    for (const claim of calmClaims()) delete claim.calm;
    showClaims(box.dataset.state);
    showMarks(box);
    showAges();
    document.dispatchEvent(new Event("hayami:renewed"));
  });
  document.title = page.title;
  Object.assign(box.dataset, told);
  return true;
}

// An upper bound on the server's time, since a phone's clock may be wrong.
// A cache keeps the origin's Date and gives in Age how long it has held the answer (RFC 9111, 4 and 5.1).
// Some CDNs also move Date to the present. The sum then overshoots, which errs towards doubt; for a heartbeat
// the error is at most one period, and a heartbeat has two periods to spare.
function latestServerTime(headers) {
  const date = Date.parse(headers.get("Date"));
  if (isNaN(date)) return Date.now();
  const age = (headers.get("Age") ?? "0").split(",")[0].trim();
  // A malformed Age still implies a cache, so Date may be stale.
  return /^\d+$/.test(age) ? date + age * SECOND : Math.max(date, Date.now());
}

// A CDN may hold a revisions file for days, so adding Age can be days out.
// Date is used alone if the phone's clock agrees with it.
function likelyServerTime(headers) {
  const date = Date.parse(headers.get("Date"));
  return elapsed(date) < CLOCK_AGREEMENT ? date : latestServerTime(headers);
}

function clockError(headers) {
  const date = Date.parse(headers.get("Date"));
  return elapsed(date) >= CLOCK_AGREEMENT ? date - Date.now() : 0;
}

function overdueNotice(box, subject) {
  const notice = element("p", "");
  notice.className = "doubt overdue";
  notice.setAttribute("role", "alert");
  if (pageSays("stale")) {
    notice.append(element("strong", pageSays("stale")), " ", element("a", wordsFor("official"), box.dataset.official));
    return notice;
  }
  notice.append(
    element("strong", `${subject}最新の状況を確認できません。`),
    "3日以上、続報も解除も届いていません。いまは変わっているおそれがあります。",
    element("a", "公式の洪水予報", box.dataset.official),
    "を確認してください。",
  );
  return notice;
}

// Each level in force has an empty mark, with its overdue time and words in its own language.
function levelMarks() {
  return [...document.querySelectorAll("[data-overdue]")];
}

function isOverdue(mark, box) {
  return box.serverTime >= Date.parse(mark.dataset.overdue);
}

// A record's own page knows that it has been followed, and says so itself.
function mayBeOutOfDate(box) {
  const { state, latest } = box.dataset;
  return state === "unwatched" || state === "unchecked" || (state === "newer" && !latest);
}

function showMarks(box) {
  for (const mark of levelMarks()) {
    const followsCalmClaim = mark.parentElement.querySelector("[data-otherwise]");
    const isDoubted = isOverdue(mark, box) || (mayBeOutOfDate(box) && !followsCalmClaim);
    mark.textContent = isDoubted ? mark.dataset.words : "";
  }
}

// The site might not be rebuilt, so the page itself tells when a level has become overdue.
function showOverdue(box, now) {
  box.serverTime = now;
  showMarks(box);
  const overdue = levelMarks().filter((mark) => isOverdue(mark, box));
  const shown = document.querySelector(".overdue");
  if (!overdue.length) return shown?.remove();
  if (shown) return;
  const ownLevel = overdue.find((mark) => mark.closest(".status"))?.closest("div");
  (ownLevel ?? box).after(overdueNotice(box, ownLevel ? "" : "「最新か不明」とある情報は、"));
}

async function readHeartbeat() {
  const { ok, headers, text } = await fetched(HEARTBEAT);
  let beat = {};
  try {
    beat = (ok && JSON.parse(text)) || {};
  } catch {
    // What is not a heartbeat counts as none.
  }
  return { ...beat, inTime: latestServerTime(headers) <= Date.parse(beat.valid_until) };
}

// A heartbeat that names no revision is judged by time alone.
async function isForHostedSite(beat) {
  if (beat.revision === undefined) return true;
  const { revisions } = JSON.parse((await fetched(SITE_LATEST)).text);
  return revisions.includes(beat.revision);
}

// Null while the watcher is known to run; else a sentence on when it stopped, if there is one.
async function unwatchedSince(mayAskAgain = true) {
  const beat = await readHeartbeat();
  if (beat.inTime && await isForHostedSite(beat)) return null;
  if (beat.inTime && mayAskAgain) {
    // During a send, the two files land moments apart.
    await new Promise((resume) => setTimeout(resume, SEND_WAIT));
    return unwatchedSince(false);
  }
  const checked = new Date(beat.checked_at);
  const format = { timeZone: "Asia/Tokyo", month: "long", day: "numeric", hour: "numeric", minute: "2-digit" };
  if (isNaN(checked)) return pageSays("stale") ? "" : "いつから止まっているかは分かりません。";
  return wordsFor("since").replace("{time}", checked.toLocaleString(document.documentElement.lang, format));
}

function tell(box, state, renewed = false, since = null) {
  if (state === box.dataset.state && since === box.since && !renewed) return;
  box.replaceChildren();
  box.dataset.state = state;
  box.since = since;
  showClaims(state);
  showMarks(box);
  if (state === "checking") {
    box.appendChild(element("span", wordsFor("checking"))).className = "checking";
  } else if (state !== "current") {
    const reload = element("a", wordsFor("reload"), box.dataset.latest || location.pathname);
    reload.target = "_self";
    // While the host does not answer, a reload would swap the warning for the browser's error page.
    const link = state === "newer" ? reload : element("a", wordsFor("official"), box.dataset.official);
    const notice = element("strong", pageSays("stale") ?? NOTICES[state]);
    box.appendChild(element("p", "")).append(notice, " ", since ? `${since} ` : "", link);
  }
  if (renewed) {
    box.appendChild(element("span", `${wordsFor("renewed")} ${box.dataset.announce}`)).className = "unseen";
  }
}

// Uses the wall clock, which keeps running during sleep. Setting it back counts as time passing.
function elapsed(time) {
  return Math.abs(Date.now() - time);
}

// A page that already gives a reason for doubt keeps it.
function suspendCalm(box) {
  if ((box.dataset.state ?? "current") === "current") keepingPlace(() => tell(box, "checking"));
}

let checksBegun = 0;

async function checkForNews(box) {
  const check = { number: ++checksBegun, begun: Date.now() };
  if (elapsed(box.lastCheck?.begun ?? OPENED) > CHECK_LIFETIME) suspendCalm(box);
  // A restored tab may have come from the browser's cache, so even its first check is not awaited for long.
  if (!box.lastCheck) setTimeout(() => box.lastCheck || suspendCalm(box), FIRST_CHECK_WAIT);
  // Word of a newer bulletin outranks a later failure to check.
  let state = box.dataset.state === "newer" ? "newer" : "unchecked";
  let renewed = false;
  let since = null;
  try {
    const { headers, text } = await fetched(box.dataset.check);
    const { revisions } = JSON.parse(text);
    // A phone's clock may be wrong. A cache's answer is too old to set it by.
    if (!headers.has("Age")) phoneIsBehindBy = clockError(headers);
    keepingPlace(showAges);
    state = revisions.includes(box.dataset.revision) ? "current" : "newer";
    // A record's own page stays as issued, and only points to the news.
    if (state === "newer" && !box.dataset.latest) renewed = await renew(box, revisions);
    if (renewed) state = "current";
    if (state === "current" && !SAMPLE) keepingPlace(() => showOverdue(box, likelyServerTime(headers)));
    if (state === "current" && "heartbeat" in box.dataset) {
      state = "unchecked";
      since = await unwatchedSince();
      state = since === null ? "current" : "unwatched";
    }
  } catch {
    // Keep the state reached before the failure.
  }
  const overtaken = check.number < box.lastCheck?.number;
  const sleptThrough = elapsed(check.begun) > CHECK_LIFETIME;
  if (overtaken || sleptThrough) {
    // This answer is stale, but a renewal is still read out.
    if (renewed) keepingPlace(() => tell(box, box.dataset.state ?? "checking", renewed, box.since));
    return;
  }
  box.lastCheck = check;
  keepingPlace(() => tell(box, state, renewed, since));
}

const scripts = new Map();

// Data loads as scripts, so that the site also works from a folder.
function load(address) {
  const loading = () => new Promise((onload, reject) => {
    const onerror = () => reject(scripts.delete(address));
    document.head.append(Object.assign(document.createElement("script"), { src: address, onload, onerror }));
  });
  return scripts.get(address) ?? scripts.set(address, loading()).get(address);
}

function enableSearch(box) {
  const search = () => load(new URL("search.js", SCRIPT.src).href).then(() => window.hayamiSearch(box)).catch(() => {
    if (!box.querySelector("li")) box.querySelector("p").textContent = "検索を読み込めません。下の一覧から探してください。";
  });
  for (const event of ["focus", "input"]) box.querySelector("input").addEventListener(event, search);
  box.hidden = false;
}

// Each language was once a section of the municipality's page, and links to those are still about.
function followLanguageAnchor() {
  const link = document.querySelector(".languages > :target a");
  if (link) location.replace(link.href);
}

// The sheet for the wall is right on the day that it is printed. Without the script, that is written by hand.
function dateSheet(blank) {
  const format = { timeZone: "Asia/Tokyo", era: "long", year: "numeric", month: "long", day: "numeric" };
  const fill = () => (blank.textContent = new Date().toLocaleDateString("ja-JP-u-ca-japanese", format));
  fill();
  addEventListener("beforeprint", fill);
}

function enablePrinting(button) {
  button.addEventListener("click", () => print());
  button.hidden = false;
}

let refreshed = OPENED;

function refresh() {
  if (document.hidden) return;
  refreshed = Date.now();
  showAges();
  // A folder cannot be asked for news, and a sample has none to miss.
  if (!(SAMPLE && location.protocol === "file:")) document.querySelectorAll("[data-check]").forEach(checkForNews);
}

addEventListener("load", followLanguageAnchor);
addEventListener("hashchange", followLanguageAnchor);
document.querySelectorAll(".search").forEach(enableSearch);
document.querySelectorAll("[data-today]").forEach(dateSheet);
document.querySelectorAll("[data-print]").forEach(enablePrinting);
if (document.querySelector(".mine, [data-remember], .district-finder")) load(new URL("mine.js", SCRIPT.src).href).catch(() => {});
if (SAMPLE && document.querySelector("time[data-ago]")) load(new URL("../clock.js", SCRIPT.src).href).then(() => keepingPlace(showAges), () => {});
refresh();
addEventListener("pageshow", (event) => event.persisted && refresh());
// Sleep stops timers and may end with no event, so the clock is read every second.
setInterval(() => elapsed(refreshed) >= CHECK_PERIOD && refresh(), SECOND);
document.addEventListener("visibilitychange", refresh);
window.addEventListener("online", refresh);
// Last, so that a script that fails leaves the doubt that an embed or a watched page starts with.
document.querySelector(".watch")?.replaceChildren();

// 「わたしのまち」 on the index: each place with its level, and a bookmark that restores them.
// mine.js loads this once this device or the page's address names a place.
"use strict";

window.hayamiMineList = (() => {
  const WORST_FIRST = ["lv5", "lv4", "lv3", "lv2", "lvx", "lv0"];
  const watch = document.querySelector(".watch");
  const list = element("ul", "");
  const restore = element("button", "リンクのまちも登録する");
  const bookmark = element("details", "");
  const bookmarkLink = element("a", "わたしのまちのリンク");
  const bookmarkAdvice = element("p", "");

  // A host may rewrite links, and drop their index.html, its .html or the last slash.
  function linksByTown() {
    const townOf = (link) => link.pathname.match(/\/(\d{5})(\/(index(\.html)?)?)?$/)?.[1];
    return new Map([...document.querySelectorAll(".towns a[href]")].map((link) => [townOf(link), link]));
  }

  // The list of municipalities gives a calm one no badge. A page that may be out of date must not claim calm.
  function calmBadge() {
    const state = watch?.dataset.state ?? "current";
    const doubt = state === "checking" ? "確認中" : "不明";
    const badge = element("span", state === "current" ? "レベル2以上の発表なし" : doubt);
    badge.className = state === "current" ? "badge lv0" : "badge lvx";
    return badge;
  }

  function placeItem({ district }, townLink) {
    const link = townLink.cloneNode(true);
    if (!link.querySelector(".badge")) link.append(calmBadge());
    if (district) {
      link.hash = `district=${encodeURIComponent(district)}`;
      link.firstElementChild.after(Object.assign(element("span", `地区：${district}`), { className: "note" }));
    }
    const item = element("li", "");
    item.append(link);
    return item;
  }

  function rank(item) {
    return WORST_FIRST.findIndex((tone) => item.querySelector(`.badge.${tone}`));
  }

  function showList(places, links) {
    const fresh = element("ul", "");
    fresh.append(...places.map((place) => placeItem(place, links.get(place.town))).sort((a, b) => rank(a) - rank(b)));
    if (fresh.innerHTML === list.innerHTML) return;
    const focused = list.contains(document.activeElement) && document.activeElement.href;
    list.replaceChildren(...fresh.childNodes);
    [...list.querySelectorAll("a")].find((link) => link.href === focused)?.focus({ preventScroll: true });
  }

  // After the #, so that the host never learns the places.
  function showBookmark(places) {
    bookmarkLink.href = `#${placesAsText(places)}`;
    bookmarkAdvice.textContent = bookmarkLink.hash === location.hash
      ? "いま開いているこのページを、ブックマークしてください。開くと、登録が戻ります。"
      : "しばらく開かないと、登録が消えることがあります。次のリンクを開いて、ブックマークしてください。";
  }

  function show() {
    const box = document.querySelector(".mine");
    const links = linksByTown();
    const isOnSite = ({ town }) => links.has(town);
    const stored = myPlaces();
    const saved = (stored ?? []).filter(isOnSite);
    const onlyLinked = placesIn(location.hash.slice(1)).filter(isOnSite).filter(({ town }) => !saved.some((place) => place.town === town));
    const places = [...saved, ...onlyLinked];
    if (!places.length) return box.replaceChildren();
    if (!box.hasChildNodes()) box.append(element("b", "わたしのまち"), list, restore, bookmark);
    showList(places, links);
    showBookmark(places);
    restore.hidden = !stored || !onlyLinked.length;
    restore.onclick = () => remember(...onlyLinked);
    // A link may be a stranger's, or older than the reader's last choice. Unasked, it only fills a storage that was cleared.
    const wasCleared = stored?.length === 0 && localStorage.getItem(MY_PLACES) === null;
    if (wasCleared && !box.hasTriedToRestore) {
      box.hasTriedToRestore = true;
      remember(...onlyLinked);
    }
  }

  bookmark.append(element("summary", "ブックマークに残す"), bookmarkAdvice, element("p", ""));
  bookmark.lastChild.append(bookmarkLink);
  if (watch) new MutationObserver(show).observe(watch, { attributeFilter: ["data-state"] });
  return show;
})();

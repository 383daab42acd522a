// 「わたしの地区」. mine.js loads this when the box is first used, or a link or this device names a district.
// Every level in its answer is a copy of one on the page, and is copied again whenever that changes.
"use strict";

window.hayamiDistrict = (() => {
  const CAUTIONS = { whole: "", part: "（この地区の一部です）", maybe: "（この住所にあたるかもしれません）" };
  const NOT_SAFE = "安全という意味ではありません。";
  let names = null;
  let lookUpFailed = false;

  // Found anew each time, since a renewal may take the section away and bring it back.
  function part(selector) {
    return document.querySelector(`.district ${selector}`);
  }

  function town() {
    return part(".district-finder").dataset;
  }

  function withClass(name, made) {
    return Object.assign(made, { className: name });
  }

  function copy(node) {
    const made = node.cloneNode(true);
    made.hidden = false;
    for (const claim of made.querySelectorAll("[data-otherwise]")) delete claim.dataset.otherwise;
    return made;
  }

  function notice(verdict, ...advice) {
    const made = element("p", "");
    made.append(element("strong", verdict), ...advice);
    return made;
  }

  function failureNotice() {
    return notice(`住所のデータを読み込めず、この地区を調べられませんでした。${NOT_SAFE}`, "下の一覧から探してください。");
  }

  function choices(words, labels) {
    if (!labels.length) return [];
    const row = element("p", "");
    row.append(...[...new Set(labels)].map((label) => withClass("district-choice", element("button", label))));
    return [element("p", words), row];
  }

  function zonesWorstFirst() {
    return [...part(".zones").querySelectorAll(".zone")].sort((a, b) => b.dataset.rank - a.dataset.rank);
  }

  function listedIn(zone) {
    return [...zone.querySelectorAll("[data-districts]")]
      .flatMap(({ dataset }) => dataset.districts.split("、").map((name) => ({ name, under: dataset.town })));
  }

  // The line that says which of the zone's names fit the district; null if none does.
  function fittingNames(zone, district) {
    const entries = listedIn(zone);
    const groups = Object.entries(CAUTIONS).flatMap(([extent, caution]) => {
      const fitting = entries.filter((entry) => names.naming(entry, district) === extent);
      return fitting.length ? [fitting.map(({ name }) => name).join("、") + caution] : [];
    });
    return groups.length ? withClass("note", element("p", `一覧にある名前：${groups.join("、")}`)) : null;
  }

  function zoneItem(zone, note) {
    const item = withClass("zone", element("div", ""));
    item.append(copy(zone.querySelector(".zone-level")), note);
    return item;
  }

  // "On no list" needs both the address and every listed name to be known to the post.
  function noMatchNotice(district, possibleNames) {
    if (!names.isIdentified(district)) return notice(`どの地区か、確かめられませんでした。${NOT_SAFE}`, "住所か郵便番号を入れるか、下の一覧から探してください。");
    if (possibleNames.length) return notice(`一覧の地区に入るかどうか、住所からは分かりません。${NOT_SAFE}`);
    return notice(`この地区の名前は、どの一覧にもありません。${NOT_SAFE}`, "一覧では、別の名前で呼ばれていることもあります。");
  }

  function rememberButtons(district) {
    const places = myPlaces();
    if (!places) return [];
    const isSaved = places.some((place) => place.town === town().code && place.district === savedForm(district.label));
    const save = withClass("district-remember", element("button", isSaved ? "この地区はわたしのまちに登録済み" : "この地区をわたしのまちに登録する"));
    save.value = district.label;
    save.setAttribute("aria-disabled", isSaved);
    const row = withClass("remember", element("p", ""));
    row.append(save);
    if (isSaved) row.append(withClass("district-forget", element("button", "この地区の登録をやめる")));
    return [row];
  }

  function about(district) {
    const zones = zonesWorstFirst().map((zone) => ({ zone, fitting: fittingNames(zone, district) }));
    // A zone without a list may take in any district.
    const shown = zones.filter(({ zone, fitting }) => fitting || !listedIn(zone).length);
    const worstFitting = zones.find(({ fitting }) => fitting)?.zone;
    // Once a list names the district, the reader is asked only about names that would make the answer worse.
    const possibleNames = zones.filter(({ zone }) => !worstFitting || Number(zone.dataset.rank) > Number(worstFitting.dataset.rank))
      .flatMap(({ zone }) => listedIn(zone))
      .filter((entry) => names.isStillPossible(entry, district))
      .map(({ name }) => name);
    const answer = [element("h3", district.label)];
    if (lookUpFailed) answer.push(failureNotice());
    else if (!worstFitting) answer.push(noMatchNotice(district, possibleNames));
    answer.push(...shown.map(({ zone, fitting }) => zoneItem(zone, fitting ?? copy(zone.lastElementChild))));
    if (!lookUpFailed) answer.push(...choices("一覧には、次の名前もあります。あてはまれば選んでください。", possibleNames));
    return [...answer, copy(part(".zones .town-level")), ...rememberButtons(district)];
  }

  function answerTo(typed) {
    if (!typed) return [];
    if (!names) return [lookUpFailed ? failureNotice() : element("p", "調べています。")];
    const listedNames = zonesWorstFirst().flatMap(listedIn).map(({ name }) => name);
    const { districts, elsewhere } = names.meant(typed, listedNames);
    if (elsewhere) {
      const link = element("a", "市区町村から探す", `${town().root}municipalities/index.html`);
      return [notice(`${elsewhere}の住所のようです。`, `このページは${town().name}のものです。`, link)];
    }
    if (districts.length > 1) return choices("どの地区ですか。", districts.map(({ label }) => label));
    if (districts.length) return about(districts[0]);
    if (lookUpFailed) return [failureNotice()];
    return [element("p", `これだけでは、${town().name}のどの地区か分かりません。地区の名前を入れてください。`)];
  }

  // The municipality's level stays the headline, so a reader who came with a district gets a link down to it.
  function showJump() {
    const label = part(".district-answer h3")?.textContent;
    const old = document.querySelector(".district-jump");
    if (old?.dataset.label === label) return;
    old?.remove();
    // A new link would move the buttons under the finger of a reader who is at the box already.
    if (!label || part(".district-finder").isUsed) return;
    const jump = withClass("district-jump", element("p", ""));
    jump.dataset.label = label;
    jump.append(element("a", `わたしの地区（${label}）を見る`, "#district"));
    document.querySelector(".status")?.after(jump);
  }

  function show() {
    const input = part(".district-finder input");
    if (!input) return;
    const answer = part(".district-answer");
    const fresh = element("div", "");
    fresh.append(...answerTo(input.value.trim()));
    // A screen reader reads the answer out at each change.
    if (fresh.innerHTML !== answer.innerHTML) {
      const hadFocus = answer.contains(document.activeElement);
      answer.replaceChildren(...fresh.childNodes);
      if (hadFocus) (answer.querySelector(".district-remember") ?? input).focus({ preventScroll: true });
    }
    showJump();
  }

  // A link's district outranks the saved one, so the link must not go on naming an older choice.
  function saveDistrict(label) {
    if (linkedDistrict()) history.replaceState(null, "", `#district=${encodeURIComponent(savedForm(label))}`);
    remember({ town: town().code, district: label });
  }

  document.addEventListener("click", ({ target }) => {
    if (target.matches(".district-remember")) saveDistrict(target.value);
    if (target.matches(".district-forget")) remember({ town: town().code, district: "" });
    if (target.matches(".district-choice")) {
      part(".district-finder input").value = target.textContent;
      show();
    }
  });
  for (const event of ["hayami:renewed", "hayami:remembered"]) document.addEventListener(event, show);
  const levelObserver = new MutationObserver(show);

  return async () => {
    const { root, code } = town();
    levelObserver.observe(part(".zones"), { subtree: true, childList: true, characterData: true, attributes: true });
    show();
    const scripts = ["names", "district_names", `neighbourhoods/${code}`, "variants", "directory"];
    await Promise.allSettled(scripts.map((name) => load(`${root}assets/${name}.js`)));
    // Judged by what arrived, since a proxy may answer a script's address with a page of its own.
    const { hayamiNames, hayamiDistrictNames, hayamiNeighbourhoods, hayamiVariants, hayamiDirectory } = window;
    const canCompare = Boolean(hayamiNames && hayamiDistrictNames);
    // Without the lists, a name that is typed as it is listed is still found.
    if (canCompare && (!names || lookUpFailed)) names = hayamiDistrictNames(town(), hayamiNeighbourhoods, hayamiDirectory);
    lookUpFailed = !(canCompare && hayamiNeighbourhoods && hayamiVariants && hayamiDirectory);
    show();
  };
})();

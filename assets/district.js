// 「わたしの地区」. mine.js loads this when the box is first used, or a link or this device names a district.
// Every level in its answer is a copy of one on the page, and is copied again whenever that changes.
"use strict";

window.hayamiDistrict = (() => {
  const box = document.querySelector(".district-finder"), town = box.dataset;
  const input = box.querySelector("input"), answer = box.querySelector(".district-answer");
  const zones = document.querySelector(".zones");
  const MOST_CHOICES = 12;
  let names = null;
  let lookUpFailed = false;

  function withClass(name, made) {
    return Object.assign(made, { className: name });
  }

  function copy(node) {
    const made = node.cloneNode(true);
    made.hidden = false;
    for (const claim of made.querySelectorAll("[data-otherwise]")) delete claim.dataset.otherwise;
    return made;
  }

  function choices(words, labels) {
    if (!labels.length) return [];
    const row = element("p", "");
    row.append(...labels.slice(0, MOST_CHOICES).map((label) => withClass("district-choice", element("button", label))));
    return [element("p", words), row];
  }

  function listedIn(zone) {
    return [...zone.querySelectorAll("[data-districts]")]
      .flatMap(({ dataset }) => dataset.districts.split("、").map((name) => ({ name, under: dataset.town })));
  }

  function zoneItem(zone, ...notes) {
    const item = withClass("zone", element("div", ""));
    item.append(copy(zone.querySelector(".zone-level")), ...notes);
    return item;
  }

  // The zones that name the district, each with the names that do.
  function namingZones(worstFirst, district) {
    return worstFirst.flatMap((zone) => {
      const found = listedIn(zone).map(({ name, under }) => ({ name, extent: names.naming(name, under, district) })).filter(({ extent }) => extent);
      if (!found.length) return [];
      const caution = found.some(({ extent }) => extent === "whole") ? "" : "（この地区の一部です）";
      return [zoneItem(zone, withClass("note", element("p", `一覧にある名前：${found.map(({ name }) => name).join("、")}${caution}`)))];
    });
  }

  function rememberButton(district) {
    const mine = myPlace();
    if (!mine) return [];
    const isMine = mine.town === town.code && mine.district === district.label;
    const button = withClass("district-remember", element("button", isMine ? "この地区の登録をやめる" : "この地区をわたしのまちに登録する"));
    button.value = isMine ? "" : district.label;
    return [button];
  }

  function notFound() {
    const [verdict, advice] = lookUpFailed
      ? ["住所のデータを読み込めず、この地区を調べられませんでした。", "下の一覧から探してください。"]
      : ["この地区の名前は、どの一覧にもありません。", "一覧では、別の名前で呼ばれていることもあります。"];
    const notice = element("p", "");
    notice.append(element("strong", `${verdict}安全という意味ではありません。`), advice);
    return notice;
  }

  function about(district) {
    const worstFirst = [...zones.querySelectorAll(".zone")].sort((a, b) => b.dataset.rank - a.dataset.rank);
    const naming = namingZones(worstFirst, district);
    const withoutList = worstFirst.filter((zone) => !listedIn(zone).length).map((zone) => zoneItem(zone, copy(zone.lastElementChild)));
    const similar = worstFirst.flatMap(listedIn).map(({ name }) => name).filter((name) => names.resembles(name, district));
    return [
      element("h3", district.label),
      ...(naming.length ? naming : [notFound(), ...choices("似た名前（別の地区のことがあります）", [...new Set(similar)])]),
      ...withoutList,
      copy(zones.querySelector(".town-level")),
      copy(zones.querySelector(".zone-caution")),
      ...rememberButton(district),
    ];
  }

  function answerTo(typed) {
    if (!typed) return [];
    if (!names) return [element("p", "調べています。")];
    const districts = names.meant(typed);
    if (districts.length > 1) return choices("どの地区ですか。", districts.map(({ label }) => label));
    if (districts.length) return about(districts[0]);
    if (lookUpFailed) return [notFound()];
    return [element("p", `これだけでは、${town.name}のどの地区か分かりません。地区の名前を入れてください。`)];
  }

  // The municipality's level stays the headline, so a reader who came with a district gets a link down to it.
  function showJump() {
    const label = answer.querySelector("h3")?.textContent;
    const old = document.querySelector(".district-jump");
    if (old?.dataset.label === label) return;
    old?.remove();
    if (!label || document.activeElement === input) return;
    const jump = withClass("district-jump", element("p", ""));
    jump.dataset.label = label;
    jump.append(element("a", `わたしの地区（${label}）を見る`, "#district"));
    document.querySelector(".status")?.after(jump);
  }

  function show() {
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

  answer.addEventListener("click", ({ target }) => {
    if (target.matches(".district-choice")) input.value = target.textContent;
    if (target.matches(".district-remember")) remember(town.code, target.value);
    show();
  });
  new MutationObserver(show).observe(zones, { subtree: true, childList: true, characterData: true, attributes: true });
  for (const event of ["hayami:renewed", "hayami:remembered"]) document.addEventListener(event, show);

  return async () => {
    show();
    const loading = (name) => load(`${town.root}assets/${name}.js`);
    // Without the lists, a name that is typed as it is listed is still found.
    const lists = Promise.allSettled([`neighbourhoods/${town.code}`, "variants"].map(loading));
    await Promise.all([...["names", "district_names"].map(loading), lists]);
    lookUpFailed = (await lists).some(({ status }) => status === "rejected") || !window.hayamiNeighbourhoods;
    if (!names || names.postal !== window.hayamiNeighbourhoods) {
      names = { ...window.hayamiDistrictNames(town, window.hayamiNeighbourhoods), postal: window.hayamiNeighbourhoods };
    }
    show();
  };
})();

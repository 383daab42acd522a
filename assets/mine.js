// Keeps 「わたしのまち」 on this device, and leads to the rest: its list, 「わたしの地区」 and a search's one result.
// site.js loads this on the pages that have any of them.
"use strict";

const SITE_PATH = new URL("..", SCRIPT.src).pathname; // in each key, since sites on one host share localStorage
const MY_PLACES = `${SITE_PATH}#places`;
// Earlier releases kept one place, under these two keys.
const EARLIER_TOWN = SITE_PATH;
const EARLIER_DISTRICT = `${SITE_PATH}#district`;
const LONGEST_DISTRICT = 40;

function loadAsset(name) {
  return load(new URL(name, SCRIPT.src).href);
}

function savedForm(district) {
  return [...district.replace(/\p{C}/gu, "")].slice(0, LONGEST_DISTRICT).join("");
}

// Storage and bookmarks hold places in one form: mine=35208&mine=05210:森子.
function placesAsText(places) {
  const fields = places.map(({ town, district }) => ["mine", district ? `${town}:${district}` : town]);
  return new URLSearchParams(fields).toString();
}

// Anyone can write a link, so whatever is not a place is dropped.
function placesIn(text) {
  const fields = new URLSearchParams(text).getAll("mine");
  const matches = fields.map((field) => field.match(/^(\d{5})(?::(.*))?$/)).filter(Boolean);
  const districtsByTown = new Map(matches.map(([, town, district = ""]) => [town, savedForm(district)]));
  return [...districtsByTown].map(([town, district]) => ({ town, district }));
}

// Storage may be barred: then this is null, and nothing is offered.
function myPlaces() {
  try {
    const earlier = { town: localStorage.getItem(EARLIER_TOWN), district: localStorage.getItem(EARLIER_DISTRICT) };
    return placesIn(localStorage.getItem(MY_PLACES) ?? placesAsText([earlier]));
  } catch {
    return null;
  }
}

function savePlaces(places) {
  try {
    localStorage.setItem(MY_PLACES, placesAsText(places));
    localStorage.removeItem(EARLIER_TOWN);
    localStorage.removeItem(EARLIER_DISTRICT);
  } catch {
    // Storage is full. The buttons show what is stored, so they go on offering to save.
  }
  showMine();
  document.dispatchEvent(new Event("hayami:remembered"));
}

// A municipality has one district, so a later one takes the place of the earlier.
function remember(...places) {
  savePlaces(placesIn(placesAsText([...myPlaces(), ...places])));
}

function forget(town) {
  savePlaces(myPlaces().filter((place) => place.town !== town));
}

// Saving and removing are two buttons, so that a second tap cannot undo the first.
function showRememberButton(button, places) {
  const town = button.dataset.remember;
  const isSaved = places.some((place) => place.town === town);
  button.textContent = isSaved ? "わたしのまちに登録済み" : "わたしのまちに登録する";
  button.setAttribute("aria-disabled", isSaved);
  button.onclick = isSaved ? null : () => remember({ town, district: "" });
  if (!button.removal) {
    button.removal = element("button", "登録をやめる");
    button.removal.onclick = () => {
      forget(town);
      button.focus();
    };
    button.after(button.removal);
  }
  button.removal.hidden = !isSaved;
  button.parentElement.hidden = false;
}

function showMine() {
  const places = myPlaces();
  if (places) document.querySelectorAll("[data-remember]").forEach((button) => showRememberButton(button, places));
  const hasPlaces = places?.length || placesIn(location.hash.slice(1)).length;
  const list = document.querySelector(".mine");
  if (list && (hasPlaces || list.hasChildNodes())) loadAsset("mine_list.js").then(() => window.hayamiMineList(), () => {});
}

function linkedDistrict() {
  return new URLSearchParams(location.hash.slice(1)).get("district");
}

// A link from the search names a district after its #. Else the remembered one is shown.
function enableDistrict(box) {
  const input = box.querySelector("input");
  const find = () => loadAsset("district.js").then(() => window.hayamiDistrict()).catch(() => {
    box.querySelector("[role=status]").textContent = "検索を読み込めず、この地区を調べられませんでした。下の一覧から探してください。";
  });
  const findLinked = (otherwise) => {
    input.value = linkedDistrict() || otherwise;
    if (input.value) find();
  };
  for (const event of ["focus", "input"]) input.addEventListener(event, find);
  input.addEventListener("focus", () => (box.isUsed = true));
  addEventListener("hashchange", () => findLinked(input.value));
  box.hidden = false;
  findLinked(myPlaces()?.find(({ town }) => town === box.dataset.code)?.district ?? "");
}

// Here, and not in search.js, since Enter may come before that has loaded.
function enableEnter(box) {
  const input = box.querySelector("input");
  input.addEventListener("keydown", (event) => {
    // Safari ends a conversion of kana before its Enter arrives, and marks that only by the code 229.
    const endsConversion = event.isComposing || event.keyCode === 229;
    if (event.key === "Enter" && !endsConversion) loadAsset("search.js").then(() => window.hayamiOpenOnlyResult(box)).catch(() => {});
  });
}

// A renewal may bring a municipality its first list of districts, and the box with it.
function enablePlaces() {
  showMine();
  document.querySelectorAll(".district-finder[hidden]").forEach(enableDistrict);
}

enablePlaces();
document.querySelectorAll(".search").forEach(enableEnter);
document.addEventListener("hayami:renewed", enablePlaces);
for (const event of ["pageshow", "hashchange", "storage"]) addEventListener(event, showMine);

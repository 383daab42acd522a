// The search. site.js loads this when the box is first used; the lists of places follow as they are needed.
"use strict";

const ROWS = { "": "あいうえお", k: "かきくけこ", s: "さしすせそ", t: "たちつてと", n: "なにぬねの", h: "はひふへほ", m: "まみむめも",
  y: "や-ゆ-よ", r: "らりるれろ", w: "わ----", g: "がぎぐげご", z: "ざじずぜぞ", d: "だ--でど", b: "ばびぶべぼ", p: "ぱぴぷぺぽ" };
const SOUNDS = { ん: "n", を: "o", ぢ: "zi", づ: "zu", ゃ: "Ya", ゅ: "Yu", ょ: "Yo" };
for (const [consonant, row] of Object.entries(ROWS)) [...row].forEach((kana, i) => (SOUNDS[kana] = consonant + "aiueo"[i]));
const MOST = 30;
// In the order of their codes.
const PREFECTURES_IN_ROMAJI = `hokkaido aomori iwate miyagi akita yamagata fukushima ibaraki tochigi gunma saitama chiba tokyo kanagawa
  niigata toyama ishikawa fukui yamanashi nagano gifu shizuoka aichi mie shiga kyoto osaka hyogo nara wakayama tottori shimane okayama
  hiroshima yamaguchi tokushima kagawa ehime kochi fukuoka saga nagasaki kumamoto oita miyazaki kagoshima okinawa`.split(/\s+/);

// Hepburn, Kunrei and keyboard spellings come out alike, and long sounds short.
function spelt(text) {
  return text.normalize("NFD").replace(/[^a-z]/g, "")
    .replace(/t?ch/g, "ty").replace(/sh/g, "sy").replace(/jy?/g, "zy").replace(/([stz])yi/g, "$1i").replace(/ts/g, "t")
    .replace(/f/g, "h").replace(/d([iu])/g, "z$1").replace(/m(?=[bpm])/g, "n").replace(/oh(?![aiueoy])|ou/g, "o").replace(/(.)\1+/g, "$1");
}

function romaji(reading) {
  return spelt([...hayamiNames.folded(reading)].map((kana) => SOUNDS[kana] ?? "").join("").replace(/iY/g, "y"));
}

function isRomaji(typed) {
  return /^[a-z\s'.,-]+$/.test(typed.normalize("NFKD").toLowerCase().replace(/\p{M}/gu, ""));
}

function matcher(word) {
  const { folded, halfInKana } = hayamiNames;
  if (isRomaji(word)) {
    const query = spelt(word.toLowerCase().replace(/[\s-](city|town|village|ward|river)$/, ""));
    return (_, reading) => query.length > 1 && romaji(reading).startsWith(query);
  }
  const anyForm = (c) => [...c + (window.hayamiVariants?.[c] ?? "")].map((form) => `\\u{${form.codePointAt(0).toString(16)}}`).join("");
  const query = new RegExp([...folded(word)].map((c) => `[${anyForm(c)}]`).join(""), "u");
  return (name, reading) => [name, reading, halfInKana(name, reading)].some((form) => query.test(folded(form)));
}

function prefecture(code) {
  return window.hayamiDirectory.prefectures[code.slice(0, 2)];
}

// Finds a town's page, or its city's or wards'. If none, the reader is told so.
function ofTown(code) {
  const { towns } = window.hayamiDirectory, [name, , city] = towns[code];
  const page = (town) => window.hayamiPlaces.find(([path]) => path === `municipalities/${town}/`);
  const wards = Object.keys(towns).filter((ward) => towns[ward][2] === code);
  const pages = (page(code) ? [code] : [city, ...wards]).map(page).filter(Boolean);
  return pages.length ? pages.map(([path, pageName, , group]) => ({ path, name: pageName, group })) : [{ name, group: prefecture(code) }];
}

// Every word must fit: the place's own name, or one of its districts, rivers or stations.
function byName(typed) {
  const words = (isRomaji(typed) ? [typed] : typed.split(" ")).map((text) => ({ text, fits: matcher(text) }));
  const named = [], within = [];
  for (const [path, name, reading, group, parts] of window.hayamiPlaces) {
    const others = words.filter(({ fits }) => !fits(group + name, reading));
    const found = parts.map((part) => part.split("\t"))
      .filter(([part, read = ""]) => others.every(({ fits }) => fits(part, read))).map(([part]) => part);
    const district = path.startsWith("municipalities/") ? others.map(({ text }) => text).join("") : "";
    if (!others.length) named.push({ path, name, group });
    else if (found.length) within.push({ path, name, group, detail: found.slice(0, 3).join("、"), district });
  }
  const elsewhere = Object.entries(window.hayamiDirectory?.towns ?? {})
    .filter(([code, [name, reading, , county]]) => words.every(({ fits }) => fits(prefecture(code) + name, reading) || fits(prefecture(code) + county + name, "")));
  return [...named, ...within, ...elsewhere.flatMap(([code]) => ofTown(code))];
}

// The municipalities with the longest name that the address begins with: a ward comes before its city.
function byAddress(typed) {
  const { afterTown, withoutHouse } = hayamiNames;
  const listed = Object.entries(window.hayamiDirectory?.towns ?? {})
    .map(([code, [name, reading, , county]]) => [afterTown(typed, prefecture(code), county, name, reading), () => ofTown(code)]);
  const covered = window.hayamiPlaces.filter(([path]) => path.startsWith("municipalities/"))
    .map(([path, name, reading, group]) => [afterTown(typed, group, "", name, reading), () => [{ path, name, group }]]);
  const found = [...covered, ...listed].filter(([rest]) => rest !== null);
  const shortest = Math.min(...found.map(([rest]) => rest.length));
  const district = shortest ? withoutHouse(typed) : "";
  return found.filter(([rest]) => rest.length === shortest).flatMap(([, places]) => places()).map((place) => ({ ...place, district }));
}

// The sound of each word, and of each run of up to three: Yuri Honjo is one name, and so is Akita City.
function soundsOfRuns(words) {
  const runsFrom = (start) => [1, 2, 3].filter((count) => start + count <= words.length).map((count) => words.slice(start, start + count));
  return words.flatMap((_, start) => runsFrom(start)).map((run) => spelt(run.join("")));
}

// "Yurihonjo, Akita", "Kita-ku, Nagoya" or ゆりほんじょう あきた: a municipality among other words, in any order.
function bySoundOfAddress(typed) {
  const { folded, halfInKana } = hayamiNames;
  const towns = window.hayamiDirectory?.towns ?? {};
  const words = typed.split(/[ .-]/)
    .map((word) => (isRomaji(word) ? word.toLowerCase().replace(/^city$/, "shi") : romaji(word)))
    .filter((word) => word && word !== "japan");
  const sounds = soundsOfRuns(words);
  const times = (sound) => sounds.filter((other) => other === sound).length;
  const prefectureSounds = PREFECTURES_IN_ROMAJI.map(spelt);
  const namedPrefectures = prefectureSounds.filter((sound) => ["", "ken", "hu", "to"].some((ending) => times(sound + ending)));
  const stem = (name, reading) => romaji(halfInKana(name, reading));
  const isNamed = (name, reading) => times(romaji(reading)) || times(stem(name, reading));
  const named = Object.keys(towns).filter((code) => {
    const [name, reading, city] = towns[code];
    const prefectureSound = prefectureSounds[code.slice(0, 2) - 1];
    if (namedPrefectures.length && !namedPrefectures.includes(prefectureSound)) return false;
    if (city) return isNamed(...towns[city].slice(0, 2)) && isNamed(name, folded(reading).slice(towns[city][1].length));
    // After a misspelt town, Akita is still the prefecture, and must not lead to 秋田市.
    const isOnlyThePrefecture = words.length > 1 && stem(name, reading) === prefectureSound && times(prefectureSound) < 2;
    return isOnlyThePrefecture ? times(romaji(reading)) : isNamed(name, reading);
  });
  const citiesOfNamedWards = named.map((code) => towns[code][2]);
  return named.filter((code) => !citiesOfNamedWards.includes(code)).flatMap(ofTown);
}

function byPostalCode(digits) {
  if (digits.length < 3 || digits.length > 7) return [];
  const [low, high] = ["0", "9"].map((pad) => Number(digits.padEnd(7, pad)));
  const codes = Object.entries(window.hayamiPostal)
    .filter(([, runs]) => runs.some((first, i) => i % 2 === 0 && first <= high && low <= first + runs[i + 1]));
  return codes.flatMap(([code]) => ofTown(code)).map((place) => ({ ...place, district: digits.length === 7 ? `〒${digits}` : "" }));
}

// 今津町1丁目14-51, with no municipality before it.
function byDistrictOfAddress(typed) {
  const name = typed.match(/^(\D+?) ?(\d|[一二三四五六七八九十]+丁目)/)?.[1];
  const found = name ? byName(name).filter((place) => place.district) : [];
  return found.map((place) => ({ ...place, district: hayamiNames.withoutHouse(typed) }));
}

// 本荘市石脇: many still write the name that their city had before a merger made it 由利本荘市.
function byFormerCity(typed) {
  const { folded, withoutHouse } = hayamiNames, directory = window.hayamiDirectory;
  const [, city, rest] = folded(typed).match(/^(?:.{2,3}[都道府県])?(.{2,}?市)(.*)/u) ?? [];
  if (!city || !directory || Object.values(directory.towns).some(([name]) => folded(name) === city)) return [];
  return window.hayamiPlaces.filter(([path, name]) => path.startsWith("municipalities/") && folded(name).endsWith(city))
    .map(([path, name, , group]) => ({ path, name, group, district: rest ? withoutHouse(typed) : "" }));
}

function byWords(words) {
  if (!words) return [];
  const found = [...byAddress(words), ...byName(words), ...byDistrictOfAddress(words), ...byFormerCity(words)];
  return found.length ? found : bySoundOfAddress(words);
}

// A code and an address that agree lead to one place. Where they do not, both places are offered.
function byCodeAndWords(digits, words) {
  const coded = byPostalCode(digits), addressed = words ? byAddress(words) : [];
  const agreed = addressed.filter((place) => coded.some((other) => other.name === place.name && other.group === place.group));
  const withCode = (place) => ({ ...place, district: `〒${digits} ${hayamiNames.withoutHouse(words)}`.trim() });
  if (agreed.length) return agreed.map(withCode);
  if (addressed.length) return [...addressed, ...coded];
  return coded.length && words ? coded.map(withCode) : [...coded, ...byWords(words)];
}

function hasDistrictList(path) {
  const [, , , , districts] = window.hayamiPlaces.find(([listedPath]) => listedPath === path);
  return districts.length > 0;
}

function resultItem({ path, name, group, detail, district }, box) {
  const item = element("li", "");
  if (!path) {
    item.append(element("span", `${group}${name}は、このサイトの対象外です。`), element("a", "公式の洪水予報を見る", box.dataset.official));
    return item;
  }
  // After the #, so that the host never learns the reader's district.
  const address = `${box.dataset.root}${path}index.html${district ? `#district=${encodeURIComponent(district)}` : ""}`;
  const promise = district && hasDistrictList(path) ? "入力した地区の情報も表示します" : "";
  const note = [group, detail ?? promise].filter(Boolean).join("　");
  item.append(element("a", name, address), element("small", note));
  return item;
}

function showResults(box, places, none) {
  const seen = new Set(), key = (place) => place.path ?? place.group + place.name;
  const found = places.filter((place) => !seen.has(key(place)) && seen.add(key(place))).sort((a, b) => !a.path - !b.path);
  box.querySelector("ul").replaceChildren(...found.slice(0, MOST).map((place) => resultItem(place, box)));
  box.querySelector("p").textContent =
    found.length > MOST ? `${found.length}件のうち${MOST}件を表示しています。` : found.length ? `${found.length}件見つかりました。` : none;
}

window.hayamiSearch = async (box) => {
  const input = box.querySelector("input"), typed = input.value, root = box.dataset.root;
  await Promise.all([load(`${root}places.js`), load(`${root}assets/names.js`)]);
  const { digits, words } = hayamiNames.splitPostalCode(typed);
  const lists = ["directory", ...(digits ? ["postal"] : []), ...(words || !digits ? ["variants"] : [])];
  const national = Promise.all(lists.map((name) => load(`${root}assets/${name}.js`)));
  // The site's own places do not wait for the national lists.
  if (typed === input.value) showResults(box, digits ? [] : byWords(words), "");
  await national;
  if (typed !== input.value || !(digits || words)) return;
  const none = digits && digits.length < 3 ? "郵便番号を3けた以上入れてください。" : "見つかりません。市区町村名から入れるか、下の一覧から探してください。";
  showResults(box, digits ? byCodeAndWords(digits, words) : byWords(words), none);
};

// A lone result that says "not covered" has no page, and stays where the reader can see it.
window.hayamiOpenOnlyResult = async (box) => {
  const input = box.querySelector("input");
  const typed = input.value;
  await window.hayamiSearch(box);
  const link = box.querySelector(".entries > :only-child > a:first-child");
  if (typed === input.value) link?.click();
};

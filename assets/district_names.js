// Reads an address, and tells whether a listed name may mean it. To miss a list is worse than to show one too many,
// so a name is ruled out only where Japan Post knows the two as different places: 本町 is not 本町田.
"use strict";

// `town` has its `name` and `prefecture`; `postal` is its file in assets/neighbourhoods/; `directory` has every municipality.
window.hayamiDistrictNames = (town, postal, directory) => {
  const { folded, beginsWith, after, afterTown, splitPostalCode, withoutHouse } = window.hayamiNames;
  const { county = "", reading = "", wards = [], rows = [] } = postal ?? {};
  const city = postal?.city || town.name;
  const NUMERALS = "〇一二三四五六七八九";
  const COUNTED = /(?:[二三四五六七八九]?十[一二三四五六七八九]?|[一二三四五六七八九])(?=[丁条線区番号]|地割)/g;
  // Where a part of a district begins: its 丁目 or house, a 字, or words such as の一部.
  const PART = /\d+(?!\d|[条線区号]|番町)|字|の?一部|\(/;
  const ONLY_A_NUMBER = /^(\d+(丁目?|番|地割)?)?$/;
  // In 京都, the streets come before the neighbourhood: 木屋町通二条下る上樵木町.
  const STREETS = /^.*(?:[上下]が?る|[東西]入る?)(?:\d+丁目)?/;

  function inDigits(numeral) {
    const [ones, tens] = numeral.split("十").reverse().map((digit) => NUMERALS.indexOf(digit));
    return tens === undefined ? ones : (tens || 1) * 10 + ones;
  }

  function plain(name) {
    return folded(name)
      .replace(COUNTED, inDigits)
      .replace(/大字|^字/g, "")
      .replace(/(.)(地区|地内|地先)(?=$|の?一部|\()/, "$1");
  }

  const neighbourhoods = rows.map(([ward, name, kana, code]) => ({ ward, name, reading: folded(kana), code, base: plain(name) }));
  const known = [...new Set(neighbourhoods.map(({ base }) => base))];

  // The longest neighbourhood that the text begins with. 音澤 is 音沢, unless the post has both.
  function knownStart(text) {
    const [initial = ""] = text;
    const forms = initial + (window.hayamiVariants?.[initial] ?? "");
    const starts = known.filter((base) => forms.includes(base[0]) && beginsWith(text, base));
    const [longest = ""] = starts.sort((a, b) => b.length - a.length || text.startsWith(b) - text.startsWith(a));
    return longest;
  }

  // The text from its neighbourhood on, without any streets before it or 字 within it.
  function fromNeighbourhood(text) {
    const startLength = knownStart(text).length;
    const streets = text.slice(startLength).match(STREETS)?.[0];
    const afterStreets = streets ? text.slice(startLength + streets.length) : "";
    if (knownStart(afterStreets)) return afterStreets;
    const joined = text.replace("字", "");
    return knownStart(joined).length > startLength ? joined : text;
  }

  // 北区辻町3丁目 has the ward 北区, the base 辻町 and the part 3丁目.
  function parsed(name, defaultWard) {
    const ward = wards.find((candidate) => after(folded(name), candidate) !== null);
    const whole = plain(ward ? after(folded(name), ward) : name);
    const text = fromNeighbourhood(whole);
    const neighbourhood = knownStart(text);
    // The 字 of 十文字 belongs to the name.
    const shortestUnknown = text.includes("文字") ? text.indexOf("文字") + 2 : text.match(/^\d*.?/)[0].length;
    const partStart = text.slice(shortestUnknown).search(PART);
    const base = neighbourhood || (partStart < 0 ? text : text.slice(0, shortestUnknown + partStart));
    return { ward: ward ?? defaultWard, whole, text, base, part: text.slice(base.length), isKnown: Boolean(neighbourhood) };
  }

  function wardOf(townName) {
    return wards.find((ward) => folded(city + ward) === folded(townName)) ?? "";
  }

  // The other municipality that an address begins with, or "". Its name must be longer than any local one that fits too.
  function otherTown(address, localNames) {
    const text = folded(address);
    const localLengths = localNames.map(plain).filter((name) => beginsWith(plain(text), name)).map((name) => name.length);
    const localLength = Math.max(knownStart(plain(text)).length, ...localLengths);
    const beginsLocalName = (name) => known.some((base) => base.startsWith(plain(name)));
    for (const [code, [name, , , itsCounty]] of Object.entries(directory?.towns ?? {})) {
      // Each keystroke goes through every municipality, and most fail here at little cost.
      if (!text.includes(name.slice(-1))) continue;
      const prefecture = directory.prefectures[code.slice(0, 2)];
      const inFull = [prefecture + itsCounty + name, prefecture + name, itsCounty && itsCounty + name];
      if (inFull.some((form) => after(text, form) !== null)) return name;
      // Many a neighbourhood has the name of a distant 町 or 村.
      const mayStandAlone = name.endsWith("市") || prefecture === town.prefecture;
      // 本荘市 is this city's former name, and not 本庄市 in another form of its kanji.
      const isFormerName = !text.startsWith(folded(name)) && folded(city).endsWith(text.slice(0, name.length));
      const rest = mayStandAlone && !isFormerName ? after(text, name) : null;
      if (rest !== null && !/^[街場]/.test(rest) && name.length > localLength && !beginsLocalName(name)) return name;
    }
    return "";
  }

  function distinct(found) {
    return [...new Map(found.map((place) => [place.ward + place.name, place])).values()];
  }

  function districtIn({ ward, name, base }, part) {
    const chome = part.match(/^\d+丁目?/)?.[0] ?? "";
    return { ward, whole: base + part, text: base + part, base, part, isKnown: true, label: ward + name + chome };
  }

  // The end of the address as it was typed, since folding changes its kana.
  function asTyped(address, foldedEnd) {
    return [...address.replace(/ /g, "")].slice(-[...foldedEnd].length).join("");
  }

  // The districts that typed words may mean: one, unless a postal code, a reading or two wards share it.
  // `elsewhere` names the municipality of an address that is not in this one.
  function meant(typed, listedNames) {
    const { digits, words } = splitPostalCode(typed);
    const address = withoutHouse(words);
    const inTown = afterTown(address, town.prefecture, county, city, reading);
    const elsewhere = inTown === null && otherTown(address, listedNames);
    if (elsewhere) return { districts: [], elsewhere };

    const rest = inTown ?? after(folded(address), town.prefecture) ?? folded(address);
    const coded = distinct(neighbourhoods.filter(({ code }) => code === digits));
    const isOnlyHouse = /^[\d-]*$/.test(rest) || (digits && /^\d+丁目$/.test(rest));
    if (isOnlyHouse) return { districts: coded.map((place) => districtIn(place, rest)) };

    const pageWard = wardOf(town.name);
    const district = parsed(rest, pageWard);
    if (pageWard && district.ward !== pageWard) return { districts: [], elsewhere: city + district.ward };

    const inWard = neighbourhoods.filter(({ ward }) => !district.ward || ward === district.ward);
    const byName = distinct(inWard.filter(({ base }) => base === district.base));
    const byReading = distinct(inWard.filter((place) => place.reading === district.base));
    const candidates = byName.length ? byName : byReading;
    const byCode = candidates.filter((place) => coded.some(({ ward, name }) => ward === place.ward && name === place.name));
    const places = byCode.length ? byCode : candidates;
    const label = asTyped(address, rest).replace(/(\D)\d+$/, "$1");
    if (!places.length) return { districts: [{ ...district, isKnown: false, label }] };

    // A label is saved and read again, so it keeps any words that follow the neighbourhood: 赤松字烏川.
    const hasFurtherWords = !ONLY_A_NUMBER.test(district.part) || district.whole !== district.text;
    const withWords = ({ ward }) => ({ ...district, ward, label: label.startsWith(ward) ? label : ward + label });
    return { districts: places.map((place) => (byName.length && hasFurtherWords ? withWords(place) : districtIn(place, district.part))) };
  }

  const alreadyParsed = new Map(); // each keystroke compares every listed name

  function parsedListed({ name, under }) {
    const key = `${under} ${name}`;
    if (!alreadyParsed.has(key)) alreadyParsed.set(key, parsed(name, wardOf(under)));
    return alreadyParsed.get(key);
  }

  function areInOtherWards(one, other) {
    return Boolean(one.ward && other.ward) && one.ward !== other.ward;
  }

  // Whether a listed name is a ward, a neighbourhood or a part of one. 本荘市街地 and 烏川 are none of these.
  function isPlaced(listed) {
    return !listed.text || (listed.isKnown && (!listed.part || listed.part.search(PART) === 0));
  }

  // Lists and addresses differ in these: 端野一区 is 端野町一区.
  function withoutParticles(name) {
    return name.replace(/(.)[字町のけ](?=.)/g, "$1");
  }

  function areAlike(one, other) {
    return one.length === other.length && beginsWith(one, other);
  }

  // A name that the post lacks may also be a neighbourhood's without its 町, or that of a former town: 末広, 端野.
  function isOtherSpelling(listed, neighbourhood) {
    if (listed.isKnown) return areAlike(neighbourhood, listed.base);
    if (listed.base.endsWith("町") && listed.base.length > 2) return beginsWith(neighbourhood, listed.base);
    return areAlike(withoutParticles(neighbourhood), withoutParticles(listed.base)) || beginsWith(neighbourhood, `${listed.base}町`);
  }

  function contains(text, name) {
    const standsIn = (whole, piece) => [...whole].some((_, i, letters) => {
      const splitsNumber = /^\d\d$/.test(letters[i - 1] + letters[i]);
      return !splitsNumber && beginsWith(letters.slice(i).join(""), piece);
    });
    return standsIn(text, name) || standsIn(withoutParticles(text), withoutParticles(name));
  }

  // After a merger, 栄町 became 留辺蘂町栄町, and lists use either. One letter more, as in 東本町, makes another place.
  function isShortFor(short, long) {
    return short.length > 1 && long.length > short.length + 1 && long.endsWith(short);
  }

  function extentWithinBase(listed, district) {
    if (!listed.part || listed.part === district.part) return "whole";
    // A bare number may be a lot's, so only one that is called a 丁目 rules out the others.
    const listedChome = listed.part.match(/^(\d+)丁目?$/)?.[1];
    const typedChome = district.part.match(/^(\d+)丁/)?.[1];
    if (!listedChome || !typedChome) return "part";
    return listedChome === typedChome ? "whole" : "";
  }

  // How a list's `entry`, a `name` listed `under` a municipality, names the district: "whole", "part", "maybe" or "".
  function naming(entry, district) {
    const listed = parsedListed(entry);
    if (areInOtherWards(listed, district)) return "";
    if (!listed.text) return listed.ward && listed.ward === district.ward ? "whole" : "";
    if (!district.text) return listed.ward === district.ward ? "part" : "";
    if (listed.base === district.base) return extentWithinBase(listed, district);
    if (isShortFor(listed.base, district.base) || isShortFor(district.base, listed.base)) return "maybe";
    // A 地区 may take in the neighbourhoods that begin with its name.
    if (entry.name.endsWith("地区") && beginsWith(district.base, listed.base)) return "maybe";
    const isOnlyNeighbourhood = district.isKnown && district.whole === district.text && ONLY_A_NUMBER.test(district.part);
    const mayFit = isOnlyNeighbourhood ? isOtherSpelling(listed, district.base) : contains(district.whole, listed.base);
    return mayFit ? "maybe" : "";
  }

  // Whether the post knows the district by this name, with nothing after it that could make it another.
  function isIdentified(district) {
    return district.isKnown && (ONLY_A_NUMBER.test(district.part) || district.part.startsWith("字"));
  }

  // Whether a name that does not fit the district may still be the reader's, who alone can tell.
  function isStillPossible(entry, district) {
    const listed = parsedListed(entry);
    if (areInOtherWards(listed, district)) return false;
    if (!isPlaced(listed)) return true;
    return !isIdentified(district) && Boolean(district.base) && contains(listed.base, district.base);
  }

  return { meant, naming, isIdentified, isStillPossible };
};

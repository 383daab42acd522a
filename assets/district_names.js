// Whether a list names the reader's district. A wrong match would show another place's level, so
// names must agree whole: 本町 is not 本町田.
"use strict";

// `town` has its `name` and `prefecture`; `postal` is its file in assets/neighbourhoods/.
window.hayamiDistrictNames = (town, postal) => {
  const { folded, beginsWith, after, afterTown, splitPostalCode, withoutHouse } = window.hayamiNames;
  const { county = "", reading = "", wards = [], rows = [] } = postal ?? {};
  const city = postal?.city || town.name;
  const NUMERALS = "〇一二三四五六七八九";
  // Where a part of a district begins: its 丁目 or house, a 字, or words such as の一部.
  const PART = /\d+(?!\d|条|線|区|番町|号)|字|の?一部|\(/;

  function inDigits(numeral) {
    const [ones, tens] = numeral.split("十").reverse().map((digit) => NUMERALS.indexOf(digit));
    return tens === undefined ? (ones < 0 ? numeral : ones) : (tens || 1) * 10 + ones;
  }

  function plain(name) {
    return folded(name).replace(/[一二三四五六七八九十]+(?=丁目|条|線|区|番町)/g, inDigits)
      .replace(/大字|^字/g, "").replace(/(.)(地区|地内|地先)(?=$|の?一部|\()/, "$1");
  }

  const neighbourhoods = rows.map(([ward, name, kana, code]) => ({ ward, name, reading: folded(kana), code, base: plain(name) }));
  const known = new Set(neighbourhoods.map((own) => own.base));

  function knownLength(text) {
    let length = text.length;
    while (length && !known.has(text.slice(0, length))) length--;
    return length;
  }

  // 北区辻町3丁目 has the ward 北区, the base 辻町 and the part 3丁目.
  function parsed(name, ward) {
    const written = wards.find((own) => after(folded(name), own) !== null);
    const whole = plain(written ? after(folded(name), written) : name);
    const text = knownLength(whole.replace("字", "")) > knownLength(whole) ? whole.replace("字", "") : whole;
    // The 字 of 十文字 belongs to the name.
    const start = Math.max(1, knownLength(text), text.includes("文字") ? text.indexOf("文字") + 2 : 0);
    const found = text.slice(start).search(PART), end = found < 0 ? text.length : start + found;
    return { ward: written ?? ward, base: text.slice(0, end), part: text.slice(end) };
  }

  function wardOf(townName) {
    return wards.find((ward) => folded(city + ward) === folded(townName)) ?? "";
  }

  // 音澤 is 音沢, unless both are listed.
  function isSameBase(one, other) {
    const areBothKnown = known.has(one) && known.has(other);
    return one === other || (!areBothKnown && one.length === other.length && beginsWith(one, other));
  }

  function districtOf({ ward, name, base }) {
    return { ward, base, part: "", label: ward + name };
  }

  function distinct(found) {
    return [...new Map(found.map((own) => [own.ward + own.name, districtOf(own)])).values()];
  }

  // The districts that typed words may mean: one, unless a postal code, a reading or two wards share it.
  function meant(typed) {
    const { digits, words } = splitPostalCode(typed), address = withoutHouse(words);
    const coded = distinct(neighbourhoods.filter((own) => own.code === digits));
    const rest = afterTown(address, town.prefecture, county, city, reading) ?? folded(address);
    if (/^[\d-]*(丁目)?$/.test(rest)) return coded.map((own) => ({ ...own, part: rest }));
    const district = parsed(rest, wardOf(town.name));
    const inWard = neighbourhoods.filter((own) => !district.ward || own.ward === district.ward);
    const byName = inWard.filter((own) => isSameBase(district.base, own.base));
    const byReading = inWard.filter((own) => own.reading === district.base);
    // The code vouches for an address that leaves out its 字, as in 石脇田尻野.
    const byCode = coded.filter((own) => district.base.startsWith(own.base) && knownLength(district.base) === own.base.length);
    const found = [distinct(byName), distinct(byReading), byCode].find((some) => some.length);
    if (!found) return [{ ...district, label: rest === folded(address) ? address : [...address].slice(-[...rest].length).join("") }];
    const chome = district.part.match(/^\d+丁目/)?.[0] ?? "";
    return found.map((own) => ({ ...own, part: district.part, label: own.label + chome }));
  }

  // "whole" or "part" where `name`, in the list of the municipality `listedUnder`, names the district; else "".
  function naming(name, listedUnder, district) {
    const listed = parsed(name, wardOf(listedUnder));
    if (listed.ward && district.ward && listed.ward !== district.ward) return "";
    if (!listed.base) return listed.ward && listed.ward === district.ward ? "whole" : "";
    if (!isSameBase(district.base, listed.base)) return "";
    if (!listed.part) return "whole";
    const listedChome = listed.part.match(/^(\d+)(丁目)?$/)?.[1], ownChome = district.part.match(/^\d+/)?.[0];
    if (!listedChome || !ownChome) return "part";
    return listedChome === ownChome ? "whole" : "";
  }

  // Only ever offered for the reader to choose.
  function resembles(name, district) {
    const { base } = parsed(name, "");
    return Boolean(base && district.base) && (base.includes(district.base) || district.base.includes(base));
  }

  return { meant, naming, resembles };
};

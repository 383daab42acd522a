// How typed names, addresses and postal codes are read. The search and 「わたしの地区」 both load this.
"use strict";

window.hayamiNames = (() => {
  const HYPHENS = /[\p{Pd}−─━]/gu;
  const ENDINGS = { 市: "し", 区: "く", 町: "まち|ちょう", 村: "むら|そん", 川: "かわ|がわ" };
  const alreadyFolded = new Map(); // each keystroke compares every municipality

  // Full-width letters and digits become plain, and every dash that is typed in a number a hyphen.
  function narrowed(text) {
    return text.normalize("NFKC").replace(/[\u200B-\u200F\u202A-\u202E\uFE00-\uFE0F\u{E0100}-\u{E01EF}]/gu, "")
      .replace(HYPHENS, "-").replace(/(\d)ー/g, "$1-").replace(/\s+/g, " ").trim();
  }

  // Widths, hiragana and katakana, and ヶ/ケ/が or ノ/之 within a name all match one another.
  function folded(text) {
    if (alreadyFolded.has(text)) return alreadyFolded.get(text);
    const result = narrowed(text).toLowerCase().replace(/ /g, "").replace(/[之乃]/g, "の")
      .replace(/(\p{sc=Han})[ヵガが](?=\p{sc=Han}|$)/gu, "$1ケ").replace(/ヶ/g, "ケ")
      .replace(/[ァ-ヶ]/g, (kana) => String.fromCharCode(kana.charCodeAt(0) - 0x60));
    alreadyFolded.set(text, result);
    return result;
  }

  // Whether folded `typed` begins with `name`, in any form of its kanji, such as 竜 for 龍.
  function beginsWith(typed, name) {
    const letters = [...typed];
    return [...name].every((letter, i) => letter === letters[i] || window.hayamiVariants?.[letters[i]]?.includes(letter));
  }

  // What follows `name` in folded `typed`; null if it does not begin with it.
  function after(typed, name) {
    const start = folded(name);
    return start && beginsWith(typed, start) ? [...typed].slice([...start].length).join("") : null;
  }

  // いわくに市, for 岩国市 and いわくにし.
  function halfInKana(name, reading) {
    const ending = name.slice(-1);
    return reading && ending in ENDINGS ? reading.replace(new RegExp(`(${ENDINGS[ending]})$`), "") + ending : "";
  }

  // What follows a municipality in an address, folded; null if the address is not in it.
  function afterTown(address, prefecture, county, name, reading) {
    const whole = folded(address), shortPrefecture = prefecture.replace(/[都府県]$/, "");
    const rest = [whole, after(whole, prefecture), after(whole, shortPrefecture)].filter(Boolean)
      .flatMap((text) => [text, after(text, county)]).filter(Boolean)
      .flatMap((text) => [after(text, name), after(text, halfInKana(name, reading))])
      .find((text) => text !== null);
    if (rest !== undefined) return rest;
    // 岩国 今津町: a name without its 市 counts only as a word of its own.
    const words = address.split(" ");
    if ([prefecture, shortPrefecture].includes(words[0])) words.shift();
    const [first, ...others] = words;
    return others.length && after(folded(first), name.slice(0, -1)) === "" ? folded(others.join("")) : null;
  }

  // The digits of a postal code, or of its start where nothing else is typed; and the words beside it.
  function splitPostalCode(typed) {
    const text = narrowed(typed.replace(/[、，,]/g, " ")).replace(/^日本 /, "").replace(/^郵便番号[: ]*/, "〒");
    const code = text.match(/(?:^|〒 ?)(\d{3}) ?-? ?(\d{4})(?!\d)/);
    if (code) return { digits: code[1] + code[2], words: text.replace(code[0], "").trim() };
    return /^[〒\d -]+$/.test(text) ? { digits: text.replace(/\D/g, ""), words: "" } : { digits: "", words: text };
  }

  // A house is not needed to find its district, so links leave it out. The first number stays, since it may be
  // a 丁目 or the name itself, as in 熱田区2番.
  function withoutHouse(address) {
    return address
      .replace(/(丁目|[\d一二三四五六七八九十]丁)[\d -].*/, "$1")
      .replace(/(\d番)(?!\d+丁)[\d -].*/, "$1")
      .replace(/(\d)(?:-|[の ]\d).*/, "$1")
      .replace(/(\D)(?:\d+番地|\d{3}).*/, "$1")
      .trim();
  }

  return { folded, beginsWith, after, halfInKana, afterTown, splitPostalCode, withoutHouse };
})();

// Draws sentences and analyses as interlinear text.
import { element } from "./page.js";

const SIGNS = { doubtful: "?", approved: "✓", own: "✓" };
const STATES = { guess: "a guess", doubtful: "a doubtful guess", approved: "approved", own: "from your file" };

const RIGHT_TO_LEFT = /^\P{L}*[\u0590-\u08FF\uFB1D-\uFDFF\uFE70-\uFEFC\u{10800}-\u{10FFF}\u{1E800}-\u{1EFFF}]/u;

/** By its first letter. The browser's own guess would see the glosses too. */
export const isRightToLeft = sentence => RIGHT_TO_LEFT.test(sentence.tokens.map(token => token.word).join(" "));

export const stateOf = token => STATES[token.state];

export const presentOf = token => token.choices[token.chosen];

/** The lines of an analysis. One with no morphemes has its headword, where that is not the word itself. */
export function partsOf({ analysis, morphemes, glosses }, word) {
  const headword = analysis.lemma && analysis.lemma.toLowerCase() !== word.toLowerCase() ? `← ${analysis.lemma}` : null;
  const lines = morphemes ? { morphemes, glosses, tag: analysis.tag } : { tag: analysis.tag, headword };
  return Object.entries(lines)
    .filter(([, text]) => text)
    .map(([className, text]) => element("bdi", { className }, text));
}

/** With onPick, each word that has an analysis is a button. */
export function sentenceOf(sentence, onPick) {
  const tokenOf = (token, index) => {
    const sign = SIGNS[token.state] ? element("span", { className: "sign" }, ` ${SIGNS[token.state]}`) : "";
    const written = element("span", { className: "written" }, element("bdi", {}, token.word), sign);
    const className = `token ${token.state}`;
    if (token.state === "plain") return element("span", { className }, written);
    const parts = [written, ...partsOf(presentOf(token), token.word)];
    return onPick
      ? element("button", { className, tabIndex: -1, onclick: () => onPick(index) }, ...parts)
      : element("span", { className }, ...parts);
  };
  const words = element(
    "div",
    { className: "sentence", dir: isRightToLeft(sentence) ? "rtl" : "ltr" },
    ...sentence.tokens.map(tokenOf),
  );
  return [
    words,
    ...sentence.translations.map(text => element("p", { className: "translation", dir: "auto" }, `‘${text}’`)),
  ];
}

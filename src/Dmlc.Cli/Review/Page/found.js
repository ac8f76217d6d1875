// The words that a search finds, by their letters or their glosses.
import { follow } from "./glossing.js";
import { buttonOf, byId, call, element, isolated, listOf, showView, tableOf } from "./page.js";
import { lookUp } from "./words.js";

export async function search(sought) {
  const found = await call(`search?text=${encodeURIComponent(sought)}`);
  const rowOf = ({ word, tokens, analyses }) => [
    element("b", {}, isolated(word)),
    tokens.toLocaleString("en"),
    listOf(analyses),
    [buttonOf("Show in the text", () => follow(word)), " ", buttonOf("Answer its category", () => lookUp(word))],
  ];
  const nothing = element(
    "p",
    {},
    "No word or gloss has these letters. ",
    buttonOf("Give this word a category", () => lookUp(sought)),
  );
  byId("sought").textContent = sought;
  byId("found-words").replaceChildren(
    found.length ? tableOf(["Word", "Times", "Analysed as", "Go on"], found.map(rowOf)) : nothing,
  );
  showView("found");
  byId("found-words").querySelector("button").focus();
}

// The view that asks about one word at a time.
import { byId, call, counted, element, holdBack, isolated, listOf, say, showView } from "./page.js";
import { partsOf } from "./interlinear.js";

const LESSER_WEIGHT = 0.2;
const SHARE_WORTH_A_WARNING = 0.1;
const MOST_CHOICES_SHOWN = 30;

let card = null;
let chosen = [];
let isGuess = false;

/** For each step of this tab, the card that it showed and a function that takes it back. */
const undoSteps = [];

/** The tagger's doubts are not the user's, so it proposes one tag alone. */
const guessOf = ({ choices }) => (choices[0]?.share > 0 ? [{ tag: choices[0].tag, weight: 1 }] : []);

function show(reply) {
  card = reply.card;
  isGuess = !card?.answer.length;
  chosen = !card ? [] : isGuess ? guessOf(card) : card.answer;
  byId("word").textContent = card?.word ?? "";
  byId("about").replaceChildren(...(card ? about() : ["No word is left to ask about."]));
  byId("meanings").replaceChildren(...meanings());
  byId("lines").replaceChildren(...(card?.lines ?? []).map(lineOf));
  const longestTag = Math.max(6, ...(card?.lines ?? []).map(line => line.tag.length));
  byId("lines").style.setProperty("--tag-width", `min(${longestTag}ch, 25%)`);
  byId("all-tags").replaceChildren(...(card?.choices ?? []).map(choice => element("option", { value: choice.tag })));
  byId("other").value = "";
  byId("remove").hidden = isGuess;
  showChoices();
  window.scrollTo(0, 0);
}

/** The lexicon's glosses, the analyser's readings, or the headword that a word list suggests. */
function meanings() {
  const isTelling = ({ analysis, glosses }) =>
    glosses ? /[^*=<>-]/.test(glosses) : analysis.lemma?.toLowerCase() !== card.word.toLowerCase();
  const itemOf = choice => element("li", {}, ...partsOf(choice, card.word).flatMap(part => [part, " "]));
  const items = (card?.analyses ?? []).filter(isTelling).map(itemOf);
  return items.length ? [element("li", { className: "hint" }, "It could be:"), ...items] : [];
}

function about() {
  const listed = card.listed.length
    ? ["Your lexicon has it as ", ...listOf(card.listed), "."]
    : ["Your lexicon lacks this form."];
  return [`Your texts have it ${counted(card.tokens, "time")}. `, ...listed, isGuess ? "" : " You have answered it."];
}

function lineOf({ left, token, right, tag, translation }) {
  const parts = [
    element("span", { className: "left" }, left),
    element("mark", {}, token),
    element("span", { className: "right" }, right),
  ];
  const line = element(
    "div",
    { className: "line", dir: "auto" },
    ...parts,
    element("bdi", { className: "tag", title: "The tagger's choice here" }, tag),
  );
  return element(
    "div",
    { className: "example" },
    line,
    translation ? element("p", { className: "translation", dir: "auto" }, translation) : "",
  );
}

function showChoices() {
  const tags = chosen.map(entry => entry.tag);
  const [main, ...lesser] = tags;
  const answer = lesser.length
    ? ["usually ", isolated(main), ", at times ", ...listOf(lesser)]
    : ["always ", isolated(main)];
  byId("chosen").replaceChildren(...(main ? answer : ["none yet"]));
  const isLikely = choice => choice.share >= SHARE_WORTH_A_WARNING || card.listed.includes(choice.tag);
  const lost = (card?.choices ?? []).filter(choice => isLikely(choice) && !tags.includes(choice.tag));
  const warning = [
    "This rules out ",
    ...listOf(lost.map(choice => choice.tag)),
    ". If the word is that at times, add it.",
  ];
  byId("consequence").replaceChildren(...(lost.length ? warning : []));

  const toggleOf = (tag, isLesser, isOn, label) => {
    const button = element(
      "button",
      { className: isOn ? (isLesser ? "lesser" : "main") : "", onclick: () => click(tag, isLesser) },
      ...label,
    );
    button.setAttribute("aria-pressed", isOn);
    return button;
  };
  const rowOf = ({ tag, share, typical }, rank) =>
    element(
      "tr",
      {},
      ...[
        rank < 10 ? element("kbd", {}, (rank + 1) % 10) : "",
        toggleOf(tag, false, tag === main, [isolated(tag)]),
        toggleOf(tag, true, lesser.includes(tag), ["also ", isolated(tag)]),
        share > 0 ? `${Math.round(100 * share)}%` : "",
        element("span", { className: "hint" }, ...listOf(typical)),
      ].map(cell => element("td", {}, cell)),
    );
  byId("choices").replaceChildren(...(card?.choices ?? []).slice(0, MOST_CHOICES_SHOWN).map(rowOf));
}

/** A tag that is picked takes the place of one that was typed before. */
function click(tag, isLesser) {
  byId("other").value = "";
  choose(tag, isLesser);
}

/** The first choice of a main tag drops the whole guess, and a later one keeps the user's lesser tags. */
function choose(typed, isLesser) {
  const names = (card?.choices ?? []).map(choice => choice.tag);
  const tag = names.includes(typed) ? typed : (names.find(name => name.toLowerCase() === typed.toLowerCase()) ?? typed);
  const others = chosen.filter(entry => entry.tag !== tag);
  if (!isLesser || chosen.length === 0) {
    const lesser = isGuess ? [] : others.filter(entry => entry !== chosen[0]);
    chosen = [{ tag, weight: 1 }, ...lesser];
  } else if (chosen[0].tag !== tag) {
    chosen = others.length < chosen.length ? others : [...chosen, { tag, weight: LESSER_WEIGHT }];
  }
  isGuess = false;
  if (card && !card.choices.some(choice => choice.tag === tag)) say(isolated(tag), " will be a new category.");
  showChoices();
}

export function chooseByRank(rank, isLesser) {
  if (card?.choices[rank]) click(card.choices[rank].tag, isLesser);
}

export const showNext = async () => show(await call("next"));

export async function lookUp(word) {
  show(await call(`word?text=${encodeURIComponent(word)}`));
  showView("words");
}

async function send(word, tags, was) {
  try {
    return await call("answer", { word, tags, was });
  } catch (error) {
    if (error.status === 409) await lookUp(word);
    throw error;
  }
}

async function answer(tags) {
  const asked = card;
  const { word, answer: was } = asked;
  show(await send(word, tags, was));
  holdBack("save", "skip");
  undoSteps.push({ asked, takeBack: () => send(word, was, tags) });
  say(
    ...(tags.length
      ? ["Saved ", isolated(word), " as ", ...listOf(tags.map(entry => entry.tag))]
      : ["Took back ", isolated(word)]),
    ".",
  );
}

/** Takes a tag that was typed or picked from the list, and not yet confirmed. */
export function chooseTyped(isLesser) {
  const typed = byId("other").value.trim();
  byId("other").value = "";
  if (typed) choose(typed, isLesser);
}

export async function save() {
  chooseTyped(false);
  if (card && chosen.length > 0) await answer(chosen);
}

export const remove = () => card?.answer.length > 0 && answer([]);

export async function skip() {
  if (!card) return;
  const asked = card;
  const { word } = asked;
  show(await call("skip", { word, isSkipped: true }));
  holdBack("save", "skip");
  undoSteps.push({ asked, takeBack: () => call("skip", { word, isSkipped: false }) });
  say("Skipped ", isolated(word), ".");
}

export async function undo() {
  const step = undoSteps.at(-1);
  if (!step) return say("There is nothing to undo in this tab. Find a word in the history to change its answer.");
  await step.takeBack().catch(error => {
    if (error.status === 409) undoSteps.pop();
    throw error;
  });
  undoSteps.pop();
  // The model may already have learned the answer, so its present guess would be the mistake.
  show({ card: step.asked });
  say("Undid ", isolated(step.asked.word), ".");
}

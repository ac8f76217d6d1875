// The view in which a sentence is read, corrected and approved.
import { isRightToLeft, partsOf, presentOf, sentenceOf, stateOf } from "./interlinear.js";
import { act, byId, call, complain, counted, element, holdBack, isolated, listOf, say, showView } from "./page.js";

let about = null;
let shown = null;
let sentence = null;
let selected = -1;
let hasTyped = false;

/** Where the next sentence comes from. */
let route = { route: "Useful" };

/** The ids of this tab's changes, the latest last. */
const undoSteps = [];

const selectedToken = () => sentence?.tokens[selected];
const canChange = token => token && token.state !== "plain" && token.state !== "own";
const placesWhere = test => (sentence?.tokens ?? []).flatMap((token, index) => (test(token) ? [index] : []));

export function start(facts) {
  about = facts;
  const inOrder = about.texts.map(text => element("option", { value: text.sentence }, `Through ${text.name}`));
  const ofWord = element("option", { id: "route-word", value: "Word", hidden: true });
  byId("route").replaceChildren(element("option", { value: "Useful" }, "What teaches most first"), ...inOrder, ofWord);
  byId("known-tags").replaceChildren(...about.tags.map(tag => element("option", { value: tag })));
  byId("marks").hidden = !about.hasGlosses;
  byId("route").onchange = ({ target }) => act(() => changeRoute(target));
  byId("cancel-typing").onclick = stopTyping;
  byId("typing").oninput = () => (hasTyped = true);
  byId("typing").onsubmit = event => {
    event.preventDefault();
    act(saveTyped);
  };
}

async function changeRoute(list) {
  list.blur();
  if (list.value === "Word") return;
  route = { route: list.value === "Useful" ? "Useful" : "Text" };
  show(
    list.value === "Useful"
      ? await call("next-sentence", route)
      : await call("sentence", { sentence: Number(list.value) }),
  );
}

/** The selection stays only in the same sentence. */
function show(view) {
  const isSame = view.sentence && view.sentence.id === sentence?.id;
  shown = view;
  sentence = view.sentence;
  const neighbourOf = other =>
    element(
      "div",
      { className: "neighbour", onclick: () => isDoneTyping() && act(() => goTo(other.id)) },
      ...sentenceOf(other),
    );
  const nothingLeft = about.texts.length
    ? "Every word is approved. You can download your texts now."
    : "There is no text file to show.";
  byId("before").replaceChildren(...view.before.map(neighbourOf));
  byId("current").replaceChildren(
    ...(sentence ? sentenceOf(sentence, index => isDoneTyping() && select(index)) : [nothingLeft]),
  );
  byId("after").replaceChildren(...view.after.map(neighbourOf));
  byId("place").replaceChildren(...placeOf(sentence));
  if (!isSame) window.scrollTo(0, 0);
  select(isSame ? selected : firstToLookAt());
}

function placeOf(card) {
  if (!card) return [];
  const number = card.id - about.texts.findLast(text => text.sentence <= card.id).sentence + 1;
  return [
    isolated(card.text),
    `, sentence ${number}`,
    ...[card.label, card.speaker].filter(Boolean).flatMap(part => [" · ", isolated(part)]),
  ];
}

function firstToLookAt() {
  const isSought = token => route.route === "Word" && token.word.toLowerCase() === route.word;
  const tests = [
    isSought,
    token => token.state === "doubtful",
    token => token.state === "guess",
    token => token.state !== "plain",
  ];
  return tests.flatMap(placesWhere)[0] ?? -1;
}

function select(index) {
  selected = index;
  stopTyping();
  const token = selectedToken();
  const boxes = [...byId("current").querySelectorAll(".token")];
  boxes.forEach((box, at) => box.setAttribute("aria-current", at === index));
  byId("editor").hidden = !token;
  if (!token) return;

  const note =
    token.state === "own"
      ? "is analysed in your own file, which Dmlc does not change."
      : `is ${stateOf(token)}. Which is it here?`;
  byId("selected").replaceChildren(isolated(token.word), " ", element("span", { className: "hint" }, note));
  byId("analyses").replaceChildren(...(canChange(token) ? token.choices.map(choiceOf) : []));
  byId("edit").hidden = about.hasReadings || !canChange(token);
  byId("alike").hidden = !canChange(token) || token.alike === 0;
  byId("alike-label").textContent = `Approve it here and in ${counted(token.alike, "other place")}`;
  byId("reopen").hidden = token.state !== "approved";
  byId("next-doubt").hidden = placesWhere(other => other.state === "doubtful" && other !== token).length === 0;
  byId("editor").scrollIntoView({ block: "nearest" });
  boxes[index].scrollIntoView({ block: "nearest" });
}

function choiceOf(choice, rank) {
  const token = selectedToken();
  const isPresent = rank === token.chosen;
  const button = element(
    "button",
    { className: isPresent ? "main" : "", onclick: () => act(() => pick(rank)) },
    element("kbd", {}, rank + 1),
    ...partsOf(choice, token.word),
  );
  button.setAttribute("aria-pressed", isPresent);
  return button;
}

/** Picks the next word in reading order, or with -1 the one before, of those that pass a test. It wraps around. */
function step(direction, test) {
  const places = placesWhere(test);
  const next =
    direction > 0
      ? (places.find(at => at > selected) ?? places[0])
      : (places.findLast(at => at < selected) ?? places.at(-1));
  if (next !== undefined) select(next);
}

/** Takes 1 for the right of the screen, and -1 for its left. */
export const moveSideways = side =>
  sentence && step(isRightToLeft(sentence) ? -side : side, token => token.state !== "plain");

export const nextDoubt = () => step(1, token => token.state === "doubtful");

export async function goTo(id) {
  show(await call("sentence", { sentence: id }));
  showView("glossing");
}

/** The neighbour is shown at once, and gets its other analyses when they come. */
export async function moveThroughText(direction) {
  const { before, after } = shown;
  const neighbour = direction > 0 ? after[0] : before.at(-1);
  if (!neighbour) return;
  show(
    direction > 0
      ? { sentence: neighbour, before: [sentence], after: after.slice(1) }
      : { sentence: neighbour, before: [], after: [sentence, ...after] },
  );
  await resume();
}

export async function resume() {
  show(sentence ? await call("sentence", { sentence: sentence.id }) : await call("next-sentence", route));
}

/** Goes through the sentences that have a word. */
export async function follow(word) {
  route = { route: "Word", word };
  Object.assign(byId("route-word"), { hidden: false, selected: true, textContent: `Sentences with ${word}` });
  sentence = null;
  showView("glossing");
  await resume();
}

export async function skip() {
  if (!sentence || !isDoneTyping()) return;
  show(await call("next-sentence", { ...route, after: sentence.id }));
  holdBack("approve", "skip-sentence");
  say();
}

/** Returns how many words were changed. */
async function change(words, more = {}) {
  try {
    const view = await call("approve", { sentence: sentence.id, version: sentence.version, words, ...more });
    if (view.step.words > 0) undoSteps.push(view.step.id);
    show(view);
    return view.step.words;
  } catch (error) {
    if (error.status === 409) await resume();
    throw error;
  }
}

export async function pick(rank) {
  const token = selectedToken();
  if (!canChange(token) || !token.choices[rank]) return;
  await change([{ token: selected, analysis: token.choices[rank].analysis, isCorrection: rank !== token.chosen }]);
  say("Saved ", isolated(token.word), ".");
}

/** What is sent is what the page shows, whatever the tagger has learned since. */
export async function approve() {
  if (!sentence) return;
  if (!byId("typing").hidden) return saveTyped();
  const isOpen = token => canChange(token) && token.state !== "approved";
  const isUnknown = token =>
    isOpen(token) && presentOf(token).analysis.morphs?.some(morph => morph.unlisted && !morph.gloss);
  const unknown = sentence.tokens.filter(isUnknown).map(token => token.word);
  const open = placesWhere(token => isOpen(token) && !isUnknown(token));
  const words = open.map(index => ({ token: index, analysis: presentOf(sentence.tokens[index]).analysis }));
  await change(words, { next: { ...route, after: sentence.id } });
  holdBack("approve", "skip-sentence");
  say(
    "Saved the sentence as approved",
    ...(unknown.length ? [", but for the words that still lack a gloss: ", ...listOf(unknown)] : []),
    ".",
  );
}

export async function approveAlike() {
  const token = selectedToken();
  const words = await change([{ token: selected, analysis: presentOf(token).analysis }], { andAlike: true });
  say("Saved ", isolated(token.word), ` in ${counted(words, "place")}.`);
}

export async function reopen() {
  const { word } = selectedToken();
  await change([{ token: selected }]);
  say("Took back ", isolated(word), ".");
}

export async function undo() {
  if (undoSteps.length === 0) return say("There is nothing to undo in this tab. Pick a word to change it.");
  const view = await call("undo", { step: undoSteps.at(-1) }).catch(error => {
    if (error.status === 409) undoSteps.pop();
    throw error;
  });
  undoSteps.pop();
  show(view);
  say(`Undid ${counted(view.step.words, "word")}.`);
}

export function startTyping() {
  const { analysis, morphemes, glosses } = presentOf(selectedToken());
  byId("typed-morphemes").value = morphemes?.replaceAll("*", "") ?? "";
  byId("typed-glosses").value = /[^*=<>-]/.test(glosses ?? "") ? glosses : "";
  byId("typed-tag").value = analysis.tag ?? "";
  byId("typing").hidden = false;
  byId("word-actions").hidden = true;
  const field = byId(about.hasGlosses ? "typed-glosses" : "typed-tag");
  field.focus();
  field.select();
}

/** What was typed is not dropped in silence. */
function isDoneTyping() {
  if (hasTyped) complain("Save the word that you are typing, or cancel it.");
  return !hasTyped;
}

export function stopTyping() {
  hasTyped = false;
  if (byId("typing").contains(document.activeElement)) document.activeElement.blur();
  byId("typing").hidden = true;
  byId("word-actions").hidden = false;
}

async function saveTyped() {
  const { word } = selectedToken();
  const typed = {
    morphemes: byId("typed-morphemes").value,
    glosses: byId("typed-glosses").value,
    tag: byId("typed-tag").value,
  };
  await change([{ token: selected, typed, isCorrection: true }]);

  // The same key approves the sentence.
  holdBack("approve");
  const { tag } = presentOf(selectedToken()).analysis;
  say(
    "Saved ",
    isolated(word),
    ".",
    ...(tag && !about.tags.includes(tag) ? [" ", isolated(tag), " is a new category."] : []),
  );
}

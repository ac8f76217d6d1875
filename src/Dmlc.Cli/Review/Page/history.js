// What was approved, answered and skipped, and whether more of it still pays.
import { goTo } from "./glossing.js";
import { buttonOf, byId, call, counted, element, isolated, listOf, tableOf } from "./page.js";
import { lookUp } from "./words.js";

const MOST_SENTENCES_LISTED = 200;

/** How many steps are taken together, since one alone says little. */
const RUN = 10;

const sum = numbers => numbers.reduce((total, number) => total + number, 0);

export async function show() {
  const { answers, skipped, sentences } = await call("history");
  const sentenceRow = ({ id, text, corrected, isFinished }) => [
    isolated(text),
    corrected,
    buttonOf(isFinished ? "Open" : "Finish it", () => goTo(id)),
  ];
  const answerRow = ({ word, tags: [main, ...lesser], corrected }) => [
    isolated(word),
    isolated(main.tag),
    listOf(lesser.map(entry => entry.tag)),
    corrected ?? "",
    buttonOf("Change", () => lookUp(word)),
  ];
  const skipRow = word => [isolated(word), buttonOf("Answer", () => lookUp(word))];
  const fill = (id, items, curve, headings, rowOf) =>
    byId(id).replaceChildren(
      ...(items.length ? [...curve, tableOf(headings, [...items].reverse().map(rowOf))] : ["None yet."]),
    );

  const lastSentences = sentences.slice(-MOST_SENTENCES_LISTED);
  fill(
    "past-sentences",
    lastSentences,
    curveOfSentences(sentences.filter(sentence => sentence.isFinished)),
    ["Sentence", "Words that you corrected", "Go on"],
    sentenceRow,
  );
  fill(
    "past-answers",
    answers,
    curveOfAnswers(answers),
    ["Word", "Usually", "At times", "Places corrected", "Go on"],
    answerRow,
  );
  fill("past-skips", skipped, [], ["Word", "Go on"], skipRow);
}

function curveOfAnswers(answers) {
  const gains = answers.map(answer => answer.corrected).filter(gain => gain !== null);
  if (gains.length < 2) return [];
  let total = 0;
  const totals = [0, ...gains.map(gain => (total += gain))];
  const latest = gains.slice(-RUN);
  const summary =
    `Your answers corrected ${counted(total, "place")} in the texts, and the last ${latest.length} corrected ${sum(latest)}. ` +
    "Once the curve is flat, more answers pay little, and approving sentences pays more.";
  return curveOf(totals, "Answers", "Places corrected", summary);
}

function curveOfSentences(sentences) {
  if (sentences.length < 2) return [];
  const percentOf = run => Math.round((100 * sum(run.map(one => one.corrected))) / sum(run.map(one => one.words)));
  let total = 0;
  const totals = [0, ...sentences.map(sentence => (total += sentence.corrected))];
  const summary =
    `You corrected ${percentOf(sentences.slice(-RUN))}% of the words in your last ${Math.min(RUN, sentences.length)} sentences, ` +
    `and ${percentOf(sentences)}% in all ${sentences.length}. Once the curve is flat, Dmlc has little left to learn.`;
  return curveOf(totals, "Sentences", "Words corrected", summary);
}

/** A rising line through some totals, and a sentence that says the same. */
function curveOf(totals, across, up, summary) {
  const [left, top, right, bottom] = [45, 22, 390, 130];
  const shapeOf = (name, attributes, ...children) => {
    const shape = document.createElementNS("http://www.w3.org/2000/svg", name);
    for (const [key, value] of Object.entries(attributes)) shape.setAttribute(key, value);
    shape.append(...children);
    return shape;
  };
  const labelOf = (x, y, anchor, text) => shapeOf("text", { x, y, "text-anchor": anchor }, text);
  const [steps, highest] = [totals.length - 1, Math.max(1, totals.at(-1))];
  const pointOf = (total, step) =>
    `${left + ((right - left) * step) / steps},${bottom - ((bottom - top) * total) / highest}`;
  const picture = shapeOf(
    "svg",
    {
      class: "curve",
      viewBox: "0 0 400 150",
      role: "img",
      "aria-label": `${up}, by the number of ${across.toLowerCase()}`,
    },
    shapeOf("polyline", { class: "axes", points: `${left},${top} ${left},${bottom} ${right},${bottom}` }),
    shapeOf("polyline", { points: totals.map(pointOf).join(" ") }),
    labelOf(left, top - 10, "start", up),
    labelOf(left - 4, top + 4, "end", highest),
    labelOf(left - 4, bottom + 4, "end", 0),
    labelOf((left + right) / 2, bottom + 15, "middle", across),
    labelOf(right, bottom + 15, "end", steps),
  );
  return [picture, element("p", {}, summary)];
}

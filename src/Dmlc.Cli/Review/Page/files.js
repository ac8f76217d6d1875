// Shows what Dmlc made of one file of a project, and the other ways in which it could be read.
import { element, isolated } from "./page.js";

const QUESTIONS = {
  encoding: "In which of these are the letters right?",
  "input-format": "Which of these cuts the text rightly into sentences and words?",
  "text-field": "Which of these is the text in your language?",
  "gloss-language": "Which glosses do you want?",
  "word-column": "Which column has the words?",
  "tag-column": "Which column has the parts of speech?",
};

const LABELS = {
  prose: "Running text",
  sentences: "A sentence on each line",
  lines: "Lines of words that are already set apart",
};

const WARNING = "warning: ";

/**
 * @param change Posts a change of the project to a route.
 * @param opened The ids of the details that were open, and stay so.
 */
export function fileCardOf(file, change, opened) {
  const place = { part: file.part, name: file.name };
  const id = `${file.part}/${file.name}`;
  const isWarning = note => note.startsWith(WARNING);
  const choose = (option, value) => change("choose", { ...place, option, value });
  const details = (key, summary, isOpen, parts) =>
    parts.length
      ? element(
          "details",
          { id: `${id} ${key}`, open: isOpen || opened.has(`${id} ${key}`) },
          element("summary", {}, summary),
          ...parts,
        )
      : "";
  const sampleClass = file.part === "lexicon" ? "plain sample entries" : "plain sample";
  return element(
    "article",
    { className: "file" },
    element(
      "div",
      { className: "actions" },
      element("h3", {}, file.part === "lexicon" ? "Lexicon: " : "Text: ", isolated(file.name)),
      element("button", { ariaLabel: `Remove ${file.name}`, onclick: () => change("remove", place) }, "Remove"),
    ),
    file.error ? element("p", { className: "error" }, errorOf(file)) : element("p", {}, file.summary),
    file.error
      ? element(
          "button",
          { onclick: () => change("move", place) },
          file.part === "lexicon" ? "It is a text" : "It is a lexicon",
        )
      : "",
    element("ul", { className: sampleClass }, ...file.sample.map(line => element("li", { dir: "auto" }, line))),
    ...file.notes.filter(isWarning).map(note => element("p", { className: "warning" }, note.slice(WARNING.length))),
    details(
      "choices",
      "Is it read wrongly? Choose another way",
      !!file.error,
      file.choices.map(choice => choiceOf(choice, id, choose)),
    ),
    details(
      "notes",
      "What Dmlc noticed",
      false,
      file.notes.filter(note => !isWarning(note)).map(note => element("p", { className: "hint" }, note)),
    ),
  );
}

/** Where there are choices, they stand in for the message's advice about flags. */
function errorOf({ error, choices }) {
  if (choices.length === 0) return error;
  const withoutFlags = error.split(/(?<=\.) (?=[A-Z])/).filter((sentence, at) => at === 0 || !sentence.includes(" --"));
  return `${withoutFlags.join(" ")} Choose below how to read it.`;
}

function choiceOf({ option, offers, taken, takesSeveral, isChosen }, id, choose) {
  const withToggled = value =>
    (taken.includes(value) ? taken.filter(other => other !== value) : [...taken, value]).join(",");
  const offerOf = ({ value, sample }) =>
    element(
      "label",
      {},
      element("input", {
        type: takesSeveral ? "checkbox" : "radio",
        name: `${id} ${option}`,
        value,
        checked: taken.includes(value),
        onchange: () => choose(option, takesSeveral ? withToggled(value) : value),
      }),
      " ",
      element("b", {}, isolated(option === "input-format" ? LABELS[value] : value)),
      element("span", { className: "sample", dir: "auto" }, sample.slice(0, 400)),
    );
  return element(
    "fieldset",
    {},
    element("legend", {}, QUESTIONS[option]),
    ...offers.map(offerOf),
    isChosen ? element("button", { onclick: () => choose(option, "") }, "Let Dmlc decide") : "",
  );
}

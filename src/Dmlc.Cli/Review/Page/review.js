// Joins keys and buttons to the views, and shows how training stands.
import * as check from "./check.js";
import * as download from "./download.js";
import { search } from "./found.js";
import * as glossing from "./glossing.js";
import * as past from "./history.js";
import { act, byId, call, counted, element, isolated, say, showView } from "./page.js";
import * as words from "./words.js";

const STATUS_INTERVAL = 500;

/** What fills each view. */
const views = {
  glossing: glossing.resume,
  words: words.showNext,
  check: check.showNext,
  history: past.show,
  download: () => {},
};

/** Each button's action, and the key that does the same while that button is shown. */
const actions = [
  ["show-glossing", "g", () => enter("glossing")],
  ["show-words", "w", () => enter("words")],
  ["show-check", "c", () => enter("check")],
  ["show-history", "h", () => enter("history")],
  ["show-download", "o", () => enter("download")],
  ["approve", "enter", glossing.approve],
  ["skip-sentence", "s", glossing.skip],
  ["undo-approval", "u", glossing.undo],
  ["edit", "e", glossing.startTyping],
  ["alike", "l", glossing.approveAlike],
  ["reopen", "r", glossing.reopen],
  ["next-doubt", "d", glossing.nextDoubt],
  ["save", "enter", words.save],
  ["skip", "s", words.skip],
  ["undo", "u", words.undo],
  ["remove", "r", words.remove],
  ["right", "y", () => check.judge(true)],
  ["wrong", "n", () => check.judge(false)],
  ["unsure", "s", () => check.judge(null)],
  ["undo-verdict", "u", check.undo],
];
const fields = { f: "find", t: "other" };
const arrows = {
  arrowleft: () => glossing.moveSideways(-1),
  arrowright: () => glossing.moveSideways(1),
  arrowup: () => glossing.moveThroughText(-1),
  arrowdown: () => glossing.moveThroughText(1),
};

const isShown = id => byId(id).getClientRects().length > 0;

const press = ([id, , action]) => byId(id).hasAttribute("aria-disabled") || act(action);

async function enter(view) {
  await views[view]();
  say();
  showView(view);
}

/** On a keyboard of another script, a key counts as the Latin letter in its place. */
const nameOf = event => (/^[a-z]+$/i.test(event.key) ? event.key : event.code.replace("Key", "")).toLowerCase();

function onKey(event) {
  if (event.ctrlKey || event.metaKey || event.altKey || event.isComposing) return;
  if (event.target.closest("#typing")) return event.key === "Escape" && glossing.stopTyping();
  if (event.target.matches("input, select")) return onKeyInField(event);
  if (event.key === "Enter" && event.target.matches("button, a") && event.target.getClientRects().length) return;

  const name = nameOf(event);
  const digit = /^(?:Digit|Numpad)(\d)$/.exec(event.code)?.[1];
  const rank = (Number(digit) + 9) % 10;
  const action = actions.find(([id, key]) => key === name && isShown(id));
  if (Object.hasOwn(arrows, name) && isShown("glossing")) act(arrows[name]);
  else if (event.repeat) return;
  else if (digit && isShown("words")) words.chooseByRank(rank, event.shiftKey);
  else if (digit && isShown("glossing")) act(() => glossing.pick(rank));
  else if (Object.hasOwn(fields, name)) byId(fields[name]).focus();
  else if (action) press(action);
  else return;
  event.preventDefault();
}

function onKeyInField(event) {
  const { key, shiftKey, target } = event;
  if (!Object.values(fields).includes(target.id) || (key !== "Enter" && key !== "Escape")) return;
  if (key === "Enter" && target.id === "other") words.chooseTyped(shiftKey);
  const sought = key === "Enter" ? target.value.trim() : "";
  target.value = "";
  target.blur();
  event.preventDefault();
  if (sought) act(() => search(sought));
}

function showStatus(status) {
  const changeOf = ({ word, from, to, tokens }) =>
    element(
      "li",
      {},
      element("b", {}, isolated(word)),
      " ",
      isolated(from),
      " → ",
      isolated(to),
      ` (${counted(tokens, "place")})`,
    );
  const state = status.isTraining
    ? "Dmlc is learning from your last steps. You can go on."
    : "Dmlc has learned from all your work.";
  byId("text").textContent = status.text;
  byId("progress").textContent = `${counted(status.answered, "word")} answered, ${status.skipped} skipped.`;
  byId("approved").textContent =
    `${counted(status.approvedWords, "word")} approved, ${status.openWords.toLocaleString("en")} still guessed.`;
  byId("training").textContent = status.failure
    ? `Your work is saved, but the tagger could not be: ${status.failure}`
    : state;
  byId("training").className = status.failure ? "error" : "";
  byId("effects").hidden = status.changedSinceStart === 0;
  byId("changes").replaceChildren(...status.changes.map(changeOf));
  byId("changed").textContent = `Since the start, ${counted(status.changedSinceStart, "place")} got another category.`;
}

async function watchStatus() {
  await call("status").then(showStatus, error => {
    byId("training").textContent = error.message;
    byId("training").className = "error";
  });
  setTimeout(watchStatus, STATUS_INTERVAL);
}

async function start() {
  const project = /^\/projects\/([^/]+)/.exec(location.pathname)?.[1];
  if (project) Object.assign(byId("files"), { href: `/?project=${project}`, hidden: false });
  const about = await call("about");
  const warnings = [
    ...about.warnings,
    ...(about.isCut ? ["Only the first half million words are shown as text."] : []),
  ];
  const warningOf = text => element("p", { className: "warning" }, text);
  const summary = element("summary", {}, `${counted(warnings.length, "warning")} about your files`);
  byId("warnings").replaceChildren(
    warnings.length ? element("details", { open: true }, summary, ...warnings.map(warningOf)) : "",
  );

  // With no categories there is nothing to ask about, or to check.
  byId("show-words").hidden =
    byId("show-check").hidden =
    byId("progress").hidden =
      about.hasGlosses && about.tags.length === 0;
  glossing.start(about);
  download.start(about);
  watchStatus();

  // A plain word list gains most from questions, and a lexicon with glosses from sentences.
  const asked = location.hash.slice(1);
  await enter(Object.hasOwn(views, asked) ? asked : about.hasGlosses || project ? "glossing" : "words");
}

for (const action of actions)
  byId(action[0]).onclick = event => (event.detail > 1 && byId(action[0]).matches(".first")) || press(action);

document.addEventListener("keydown", onKey);

// A clicked button would otherwise keep the focus, and take the next Enter.
document.addEventListener("click", event => event.detail > 0 && event.target.closest("button")?.blur());

act(start);

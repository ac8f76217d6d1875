// The spot check: verdicts on random tokens, and the accuracy that they show.
import { byId, call, counted, element, holdBack, listOf, say } from "./page.js";

let card = null;
const verdicts = [];

function show(reply) {
  card = reply;
  const { line } = card;
  const sentence = line
    ? [`${line.left} `, element("mark", {}, line.token), ` ${line.right}`]
    : ["Every token has been checked."];
  byId("sentence").replaceChildren(...sentence);
  byId("checked-tag").textContent = line?.tag ?? "";
  byId("typical").replaceChildren(...(card.typical.length ? ["like ", ...listOf(card.typical)] : []));
  byId("estimate").textContent = card.estimate ? estimateOf(card) : "";
}

function estimateOf({ right, judged, retagged, estimate }) {
  const interval = `${Math.floor(estimate.low)}% and ${Math.ceil(estimate.high)}%`;
  const again =
    retagged > 0 ? ` To check again, with a new tag since your verdict: ${counted(retagged, "token")}.` : "";
  return `Right: ${right} of ${judged}, or ${Math.round(estimate.accuracy)}%. With 95% confidence, the accuracy on this text is between ${interval}.${again}`;
}

export const showNext = async () => show(await call("check"));

/** Takes true, false, or null for "cannot tell". */
export async function judge(isRight) {
  if (!card?.line) return;
  const verdict = { place: card.place, tag: card.line.tag, isRight };
  show(await call("check", { verdict, isTakenBack: false }));
  verdicts.push(verdict);
  holdBack("right", "wrong", "unsure");
  say("Saved your verdict.");
}

export async function undo() {
  if (verdicts.length === 0) return say("There is nothing to undo in this tab.");
  show(await call("check", { verdict: verdicts.at(-1), isTakenBack: true }));
  verdicts.pop();
  say("Undid your verdict.");
}

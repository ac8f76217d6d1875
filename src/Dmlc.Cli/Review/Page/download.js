// Gives the texts and the new entries to the browser as files.
import { buttonOf, byId, call, complain, element, isolated, request, say } from "./page.js";

const PAUSE = 300;

export function start({ texts, formats }) {
  const buttonFor = format =>
    Object.assign(
      buttonOf(format.title, () => download(format.name)),
      { id: `as-${format.name}` },
    );
  const ofEntries = formats.filter(format => format.isEntries);
  const choices = texts.length > 1 ? texts.map(text => element("option", { value: text.name }, text.name)) : [];
  byId("download-text").replaceChildren(element("option", { value: "" }, "All of them"), ...choices);
  byId("text-formats").replaceChildren(...formats.filter(format => !format.isEntries).map(buttonFor));
  byId("entry-formats").replaceChildren(...ofEntries.map(buttonFor));
  byId("entries").hidden = byId("for-flex").hidden = ofEntries.length === 0;
}

async function untilLearned() {
  for (let status = await call("status"); status.isTraining && !status.failure; status = await call("status")) {
    say("Dmlc is learning from your last steps first…");
    await new Promise(resolve => setTimeout(resolve, PAUSE));
  }
}

async function download(format) {
  await untilLearned();
  say("Writing the file…");
  const query = new URLSearchParams({ format, text: byId("download-text").value, sure: byId("sure").checked });
  const response = await request(`download?${query}`);
  const name = decodeURIComponent(response.headers.get("Content-Disposition").split("''")[1]);
  const address = URL.createObjectURL(await response.blob());
  element("a", { href: address, download: name }).click();
  setTimeout(() => URL.revokeObjectURL(address), 60_000);

  const warnings = decodeURIComponent(response.headers.get("Dmlc-Warnings") ?? "");
  if (warnings) complain(`${name} is in your downloads. ${warnings}`);
  else say(isolated(name), " is in your downloads.");
}

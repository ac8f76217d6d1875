// What all views share. A user's words enter the page only as text nodes, and never as markup.

const SAVING_ROUTES = ["answer", "skip", "check", "approve", "undo"];

/** In milliseconds. Nobody reads a question in less. */
const TIME_TO_SEE = 400;

export const byId = id => document.getElementById(id);

export function element(name, properties, ...children) {
  const made = Object.assign(document.createElement(name), properties);
  made.append(...children);
  return made;
}

/** Keeps right-to-left text from reordering what stands around it. */
export const isolated = text => element("bdi", {}, text);

export const listOf = words => words.flatMap((word, index) => [index > 0 ? " · " : "", isolated(word)]);

export const counted = (number, noun) => `${number.toLocaleString("en")} ${noun}${number === 1 ? "" : "s"}`;

export function tableOf(headings, rows) {
  const rowOf = (cells, kind) => element("tr", {}, ...cells.map(cell => element(kind, {}, ...[cell].flat())));
  return element(
    "table",
    {},
    element("thead", {}, rowOf(headings, "th")),
    element("tbody", {}, ...rows.map(row => rowOf(row, "td"))),
  );
}

export const buttonOf = (label, action) => element("button", { onclick: () => act(action) }, label);

export function say(...parts) {
  byId("message").className = "";
  byId("message").replaceChildren(...parts);
}

export function complain(text) {
  say(text);
  byId("message").className = "error";
}

/** Gets a route, or posts a body or a file to it. A failure is thrown, with its reason and status. */
export async function request(route, body) {
  const options = body && { method: "POST", body: body instanceof Blob ? body : JSON.stringify(body) };
  const unsaved = SAVING_ROUTES.includes(route) && body ? "Not saved. " : "";
  const response = await fetch(`api/${route}`, options).catch(() => {
    throw new Error(
      `${unsaved}Dmlc does not answer. Start it again, and then try once more. Your earlier work is safe.`,
    );
  });
  if (!response.ok)
    throw Object.assign(new Error(unsaved + (await response.json()).error), { status: response.status });
  return response;
}

export const call = async (route, body) => (await request(route, body)).json();

/** An action that comes while another is under way is dropped, since it would act on what nobody has seen. */
export async function act(action, { isUrgent = false } = {}) {
  if (document.body.getAttribute("aria-busy") === "true" && !isUrgent) return;
  document.body.setAttribute("aria-busy", "true");
  try {
    await action();
  } catch (error) {
    complain(error.message);
  }
  document.body.setAttribute("aria-busy", "false");
}

/** A new question has taken the place of one that was just saved. The second half of a double click must not save it. */
export function holdBack(...ids) {
  for (const id of ids) byId(id).setAttribute("aria-disabled", "true");
  setTimeout(() => ids.forEach(id => byId(id).removeAttribute("aria-disabled")), TIME_TO_SEE);
}

export function showView(view) {
  byId("opening").hidden = true;
  for (const part of document.querySelectorAll("[data-view]")) part.hidden = part.dataset.view !== view;
  for (const button of document.querySelectorAll("nav button"))
    button.setAttribute("aria-current", button.id === `show-${view}`);
  history.replaceState(null, "", `#${view}`);
  window.scrollTo(0, 0);
}

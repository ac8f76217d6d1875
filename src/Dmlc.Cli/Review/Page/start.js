// The start page: it makes and lists projects, takes their files, and shows how each was read.
import { fileCardOf } from "./files.js";
import { act, byId, call, complain, element, isolated, say } from "./page.js";

const PARTS = ["lexicon", "texts"];

let project = new URLSearchParams(location.search).get("project");

const workbenchOf = name => `/projects/${encodeURIComponent(name)}/`;
const filesOf = name => `/?project=${encodeURIComponent(name)}`;

function show(card) {
  project = card.name;
  history.replaceState(null, "", filesOf(project));
  byId("naming").hidden = byId("earlier").hidden = true;
  byId("heading").replaceChildren("The files of ", isolated(project));
  byId("folder").replaceChildren(
    "They are in ",
    isolated(card.folder),
    ". ",
    element("a", { href: "/" }, "All projects"),
  );
  byId("open").disabled = card.lacking !== null;
  const change = (route, body) => act(async () => show(await call(route, { project, ...body })));
  const opened = new Set([...document.querySelectorAll("details[open]")].map(details => details.id));
  byId("files").replaceChildren(...card.files.map(file => fileCardOf(file, change, opened)));

  const unread = card.files.filter(file => file.error).map(file => file.name);
  if (unread.length)
    complain(
      `Dmlc cannot read ${unread.join(", ")} yet. See below. ${card.lacking ?? "If you start now, it is left out."}`,
    );
  else say(card.lacking ?? "Check below that your files were read rightly.");
}

async function add(part, files) {
  project ??= (await call("create", { project: byId("name").value.trim() })).name;
  const failures = [];
  for (const file of files) {
    say("Copying ", isolated(file.name), "…");
    await upload(part, file).catch(error => failures.push(error.message));
  }
  say("Reading the files…");
  show(await call("project", { project }));
  if (failures.length) complain(failures.join(" "));
}

async function upload(part, file) {
  // A dropped folder looks like a file until it is read.
  await file
    .slice(0, 1)
    .arrayBuffer()
    .catch(() => {
      throw new Error(`${file.name} is a folder. Open it, and drop its files.`);
    });
  await call(`file?${new URLSearchParams({ project, part, name: file.name })}`, file);
}

async function open(name) {
  say("Dmlc is learning from your files. A large project takes a minute…");
  await call("open", { project: name });
  location.href = workbenchOf(name);
}

async function showProjects() {
  const { folder, projects } = await call("projects");
  const rowOf = name =>
    element(
      "li",
      {},
      element("button", { onclick: () => act(() => open(name)) }, "Open ", isolated(name)),
      element("a", { href: filesOf(name) }, "Its files"),
    );
  byId("projects").replaceChildren(...projects.map(rowOf));
  byId("earlier").hidden = projects.length === 0;
  byId("folder").replaceChildren("Each project is a folder in ", isolated(folder), ".");
  let number = 1;
  while (projects.includes(`Project ${number}`)) number++;
  byId("name").value = `Project ${number}`;
}

/** Files that are dropped while others are being read wait for their turn. */
let arrivals = Promise.resolve();
const receive = (part, files) => (arrivals = arrivals.then(() => act(() => add(part, files), { isUrgent: true })));

for (const part of PARTS) {
  const zone = byId(part);
  zone.ondragover = () => zone.classList.add("over");
  zone.ondragleave = () => zone.classList.remove("over");
  zone.ondrop = event => {
    zone.classList.remove("over");
    receive(part, [...event.dataTransfer.files]);
  };
  byId(`add-${part}`).onchange = ({ target }) => receive(part, [...target.files]).then(() => (target.value = ""));
}

// The browser would otherwise leave the page for a file that misses both boxes.
for (const kind of ["dragover", "drop"]) document.addEventListener(kind, event => event.preventDefault());

byId("open").onclick = () => act(() => open(project));
act(async () => (project ? show(await call("project", { project })) : showProjects()));

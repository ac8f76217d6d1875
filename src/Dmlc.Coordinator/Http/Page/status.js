// Everything from the API is put into the page as text, never as markup.
"use strict";

const REFRESH_MS = 1000;
const JOBS_SHOWN = 100;
const byId = id => document.getElementById(id);
const whole = value => Math.round(value).toLocaleString("en");

const mebibytes = bytes => `${whole(bytes / 2 ** 20)} MiB`;

function duration(milliseconds) {
  const seconds = Math.max(0, Math.round(milliseconds / 1000));
  if (seconds < 60) return `${seconds} s`;
  const minutes = Math.floor(seconds / 60);
  return minutes < 60 ? `${minutes} min ${seconds % 60} s` : `${Math.floor(minutes / 60)} h ${minutes % 60} min`;
}

// The coordinator's clock as of its last answer, since the browser's may differ.
let now = Date.now();

const began = job => job.started ? new Date(job.started).toLocaleString([], { dateStyle: "medium", timeStyle: "short" }) : "";
const took = job => job.started ? duration((job.ended ? Date.parse(job.ended) : now) - Date.parse(job.started)) : "";

function element(name, text = "", className = "") {
  return Object.assign(document.createElement(name), { textContent: text, className });
}

function shape(name, attributes, text = "") {
  const node = document.createElementNS("http://www.w3.org/2000/svg", name);
  Object.entries(attributes).forEach(([key, value]) => node.setAttribute(key, value));
  node.textContent = text;
  return node;
}

function row(...cells) {
  const line = element("tr");
  line.append(...cells);
  return line;
}

// A file's name or path may wrap after each of its parts. What still does not fit is cut off, and is whole in the title.
function prose(name, text) {
  const block = Object.assign(element(name, "", "prose"), { title: text });
  block.append(...text.split(/(?<=[_/\\])/).flatMap(part => [part, element("wbr")]));
  return block;
}

function cellWith(child) {
  const cell = element("td");
  cell.append(child);
  return cell;
}

async function api(path) {
  const token = sessionStorage.getItem("token");
  const response = await fetch(path, { headers: token ? { Authorization: `Bearer ${token}` } : {} });
  byId("login").hidden = response.status !== 401;
  if (response.status === 401) throw new Error(token ? "That token is wrong." : "This coordinator needs its token.");
  if (!response.ok) throw new Error((await response.json()).error);
  now = Date.parse(response.headers.get("Date")) || Date.now();
  return response;
}

// The curves lie end to end, each under its stage's name.
function plot(svg, curves) {
  const [left, right, top, bottom] = [76, 512, 18, 180];
  const values = curves.flatMap(curve => curve.values);
  svg.replaceChildren(shape("path", { d: `M${left} ${top}V${bottom}H${right}` }));
  if (values.length === 0) return;
  const low = values.reduce((a, b) => Math.min(a, b));
  const high = values.reduce((a, b) => Math.max(a, b));
  const x = index => left + (right - left) * index / Math.max(1, values.length - 1);
  const y = value => bottom - (bottom - top) * (value - low) / (high - low || 1);
  let start = 0;
  for (const curve of curves) {
    svg.append(
      shape("polyline", { points: curve.values.map((value, i) => `${x(start + i)},${y(value)}`).join(" ") }),
      shape("text", { x: x(start) + 3, y: top - 6 }, curve.name));
    start += curve.values.length;
  }
  svg.append(
    shape("text", { x: left - 5, y: top + 8, "text-anchor": "end" }, whole(high)),
    shape("text", { x: left - 5, y: bottom, "text-anchor": "end" }, whole(low)),
    shape("text", { x: left, y: bottom + 14 }, "0"),
    shape("text", { x: right, y: bottom + 14, "text-anchor": "end" }, whole(values.length - 1)));
}

function showJob(job) {
  const stages = [...job.details?.stages ?? [], job.details?.current].filter(Boolean);
  const curves = (field, skip) => stages.filter(stage => stage[field]?.length > skip).map(stage => ({ name: stage.name, values: stage[field].slice(skip) }));
  byId("job-title").replaceChildren(prose("span", job.name || job.id));
  byId("job-progress").value = job.state === "done" ? 1 : job.details?.fraction ?? 0;
  byId("job-stage").textContent = job.error ?? job.waiting
    ?? (job.state === "running" ? `${job.stage ?? "starting"}, step ${job.details?.step ?? 0}, ${job.vertices} vertices` : job.state);
  byId("job-time").textContent = job.started ? `Began ${began(job)}, and ${job.ended ? "took" : "has taken"} ${took(job)}.` : "";
  plot(byId("open-tokens"), curves("openTokens", 0));
  // A run's first likelihood is that of its uniform start, and would flatten the rest.
  plot(byId("likelihood"), curves("logLikelihoods", 1));
}

function modelLink(job) {
  const link = Object.assign(element("a", "download"), { href: `api/jobs/${encodeURIComponent(job.id)}/model`, download: `${job.id}.dmlc` });
  // A plain link cannot carry the token.
  link.addEventListener("click", async event => {
    if (!sessionStorage.getItem("token")) return;
    event.preventDefault();
    const href = URL.createObjectURL(await (await api(link.href)).blob());
    Object.assign(element("a"), { href, download: link.download }).click();
    URL.revokeObjectURL(href);
  });
  return link;
}

function jobRow(job) {
  return row(
    cellWith(Object.assign(prose("a", job.name || "(no name)"), { href: `#${job.id}` })),
    element("td", job.id, "unbroken"), element("td", job.method, "unbroken"), element("td", whole(job.tokens), "number"),
    element("td", job.state, job.state), element("td", began(job), "unbroken"), element("td", took(job), "number took"),
    cellWith(prose("div", job.error ?? job.waiting ?? job.stage ?? "")),
    cellWith(job.state === "done" ? modelLink(job) : ""));
}

function nodeRow(node) {
  const load = node.role === "worker"
    ? [...[node.partitions, node.entities, node.passes, node.supersteps].map(whole), `${node.busySeconds.toFixed(1)} s`]
    : ["", "", "", "", ""];
  return row(element("td", node.address, "unbroken"), element("td", node.role),
    ...[...load, ...[node.heapBytes, node.sentBytes, node.receivedBytes].map(mebibytes)].map(text => element("td", text, "number")));
}

let shownJobs = "";

async function refresh() {
  try {
    const status = await (await api("api/status")).json();
    const unfinished = status.jobs.filter(job => job.state === "queued" || job.state === "running");
    byId("summary").textContent = `Workers up: ${status.workers}. Jobs queued or running: ${unfinished.length}. Version ${status.version}.`;
    // Rows are left alone while nothing changes, so that a click or a selection is not lost.
    const listed = status.jobs.slice(-JOBS_SHOWN).reverse();
    if (shownJobs !== (shownJobs = JSON.stringify(listed)))
      byId("jobs").replaceChildren(...listed.map(jobRow));
    byId("jobs").querySelectorAll(".took").forEach((cell, index) => cell.textContent = took(listed[index]));
    byId("nodes").replaceChildren(...status.nodes.map(nodeRow));

    const withId = id => status.jobs.find(job => job.id === id);
    const chosen = withId(location.hash.slice(1)) ?? withId(status.currentJob) ?? unfinished[0] ?? status.jobs.at(-1);
    if (chosen) showJob(await (await api(`api/jobs/${encodeURIComponent(chosen.id)}`)).json());
    byId("job").hidden = !chosen;
    byId("content").hidden = false;
  } catch (error) {
    byId("summary").textContent = error instanceof TypeError ? "The coordinator cannot be reached. Still trying." : error.message;
  }
}

byId("login").addEventListener("submit", event => {
  event.preventDefault();
  sessionStorage.setItem("token", byId("token").value.trim());
  refresh();
});
addEventListener("hashchange", refresh);

(async function poll() {
  await refresh();
  setTimeout(poll, REFRESH_MS);
})();

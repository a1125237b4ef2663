"use strict";
const PAGE = 50;
const FIELDS = "rule severity message details help label record file before marked after cell".split(" ");
const byId = (id) => document.getElementById(id);
const bars = [...document.querySelectorAll(".rule")];

// A string is written out once, and after that as its number.
const strings = [];
const findings = JSON.parse(byId("data").textContent).map(([line, column, cells]) => {
  const finding = { line, column };
  cells.forEach((cell, index) => {
    if (typeof cell === "string") strings.push(cell);
    finding[FIELDS[index]] = typeof cell === "string" ? cell : strings[cell];
  });
  return finding;
});

// The gravest first, and else in the order of the input.
const RANK = { error: 0, warning: 1, note: 2 };
findings.sort((a, b) => RANK[a.severity] - RANK[b.severity]);

let filter = {};
let chosen = findings;
let first = 0;

function element(name, ...children) {
  const node = document.createElement(name);
  node.append(...children);
  return node;
}

function card(f) {
  const place = [f.file, f.line, f.column].filter(Boolean).join(":");
  const node = element("article", element("b", `${f.severity}[${f.rule}] `), f.message);
  node.className = f.severity;
  node.append(element("p", [place, f.cell, f.label].filter(Boolean).join(" · ")));
  if (f.before || f.marked) node.append(element("pre", f.before, element("mark", f.marked), f.after));
  if (f.details) node.append(element("p", f.details));
  const help = f.help.split(/`(offprint [^`]*)`/).map((part, i) => (i % 2 ? element("code", part) : part));
  if (f.help) node.append(element("p", ...help));
  return node;
}

function heading(f) {
  if (!f.record) return element("h3", f.file);
  const button = element("button", f.record);
  button.title = "Show every finding of this record";
  button.onclick = () => choose({ record: f.record });
  return element("h3", button);
}

function draw(from) {
  first = from;
  const page = chosen.slice(first, first + PAGE);
  const owner = (f) => f && (f.record || f.file);
  byId("findings").replaceChildren(
    ...page.flatMap((f, i) => (owner(f) === owner(page[i - 1]) ? card(f) : [heading(f), card(f)])),
  );
  const [start, end, all] = [first + 1, first + page.length, chosen.length].map((n) => n.toLocaleString("en"));
  byId("status").textContent = page.length ? `Findings ${start} to ${end} of ${all}` : "No finding matches.";
  byId("previous").disabled = first === 0;
  byId("next").disabled = first + PAGE >= chosen.length;
}

function search() {
  const words = byId("search").value.trim().toLowerCase();
  const keys = ["rule", "severity", "record"].filter((key) => filter[key]);
  const mentions = (f) => [f.message, f.record, f.file, f.marked, f.cell].some((text) => text.toLowerCase().includes(words));
  chosen = findings.filter((f) => keys.every((key) => f[key] === filter[key]) && (!words || mentions(f)));
  draw(0);
}

function reveal() {
  const { top } = byId("list").getBoundingClientRect();
  if (top < 0 || top > innerHeight / 2) byId("list").scrollIntoView();
}

function choose(next) {
  filter = next;
  for (const bar of bars) bar.setAttribute("aria-pressed", bar.dataset === next);
  byId("heading").textContent = next.rule || next.record || "All findings";
  byId("explanation").textContent = next.explanation || "";
  byId("search").value = "";
  search();
  reveal();
}

for (const bar of bars) bar.onclick = () => choose(bar.dataset === filter ? {} : bar.dataset);
for (const link of document.querySelectorAll(".link")) {
  const { rule, severity } = link.dataset;
  link.onclick = () => choose(bars.find((bar) => bar.dataset.rule === rule && bar.dataset.severity === severity).dataset);
}
for (const [id, step] of [["previous", -PAGE], ["next", PAGE]]) {
  byId(id).onclick = () => {
    draw(first + step);
    reveal();
  };
}
byId("search").oninput = search;
byId("filters").onreset = () => choose({});
byId("filters").onsubmit = (event) => event.preventDefault();
draw(0);

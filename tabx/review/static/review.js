// Starts the page, and keeps it in step with the state.

import {arrow, commands, isLineSelected} from "./commands.js";
import {listenToDialogs} from "./dialogs.js";
import {byId, html} from "./dom.js";
import {listenToTheMouse} from "./mouse.js";
import {drawDoubt, drawSelection, drawTables} from "./panel.js";
import {drawMarks, drawSheet, showDoubt} from "./sheet.js";
import {ask, changes, currentDoubt, goToFile, goToPage, inTurn, refresh, state} from "./state.js";

const POLL_MS = 250;
const ARROWS = {ArrowLeft: [-1, 0], ArrowUp: [0, -1], ArrowRight: [1, 0], ArrowDown: [0, 1]};
const SAME_KEYS = {Backspace: "Delete", "Ctrl+Y": "Ctrl+Shift+Z", "=": "+"};
const HINTS = {
  select: "Drag a line or a side to move it, and double-click a line to remove it. Double-click a cell to edit it. ? shows the keys.",
  edge: "Drag it, or move it with the arrows and press Enter. Delete removes a line.",
  rowLine: "Click where a row should begin, or move the line with the arrows and press Enter. Escape ends this.",
  columnLine: "Click where a column should begin, or move the line with the arrows and press Enter. Escape ends this.",
  drawTable: "Drag a box around the table. Or move one corner with the arrows and the other with Ctrl and arrows, then Enter.",
};

function run(name, piece) {
  const {can, run} = commands[name];
  inTurn(() => (!can || can(piece)) && run(piece));
}

const pieceOf = button => (button.dataset.piece ? Number(button.dataset.piece) : undefined);

function drawBars() {
  const {file, page, page_count, saved_in} = state.view;
  document.title = `${state.files[file]} · tabx review`;
  byId("name").textContent = state.files[file];
  byId("files").value = file;
  if (document.activeElement !== byId("page")) byId("page").value = page;
  byId("page-count").textContent = `of ${page_count}`;
  Object.assign(byId("saved"), {textContent: saved_in ? "✓ Corrections saved" : "", title: saved_in ?? ""});
  drawProgress(state.view.progress);
}

function drawProgress({read, of}) {
  byId("progress").textContent = read < of ? `${read} of ${of} pages read` : "";
}

function drawChoice() {
  drawMarks();
  drawSelection();
  for (const button of document.querySelectorAll("[data-command]")) {
    const {can, isOn, says, key} = commands[button.dataset.command];
    button.disabled = Boolean(can) && !can(pieceOf(button));
    if (isOn) button.ariaPressed = String(isOn());
    if (says) button.title = `${says} (${key})`;
  }
  byId("remove").textContent = isLineSelected() ? "Remove line" : "Delete table";
  byId("hint").textContent = HINTS[state.edge ? "edge" : state.tool];
}

function drawView() {
  const isNewPage = byId("sheet").dataset.page !== `${state.view.file}-${state.view.page}`;
  byId("sheet").dataset.page = `${state.view.file}-${state.view.page}`;
  for (const draw of [drawBars, drawSheet, drawTables, drawDoubt, drawChoice]) draw();
  if (isNewPage) {
    byId("tables").scrollTo(0, 0);
    bringDoubtIntoSight();
  }
}

function bringDoubtIntoSight() {
  showDoubt();
  const first = byId("tables").querySelector(".asked"), pane = byId("tables").getBoundingClientRect();
  const box = first?.getBoundingClientRect();
  if (box && (box.top < pane.top || box.bottom > pane.bottom - 2 * box.height)) first.scrollIntoView({block: "center"});
  first?.scrollIntoView({block: "nearest", inline: "nearest"});
}

function keyOf({key, ctrlKey, metaKey, shiftKey}) {
  const isLetter = /^[a-z]$/i.test(key);
  const name = `${ctrlKey || metaKey ? "Ctrl+" : ""}${isLetter && shiftKey ? "Shift+" : ""}${isLetter ? key.toUpperCase() : key}`;
  return SAME_KEYS[name] ?? name;
}

function onKey(event) {
  const {target, key} = event, isTyping = target.matches("input:not([type=checkbox]), select");
  if (!state.view || isTyping || document.querySelector("dialog[open]") || (event.altKey && !"[]".includes(key))) return;
  if (key === "Enter" && target.matches("button")) return;
  const name = Object.keys(commands).find(name => commands[name].key === keyOf(event));
  if (!name && !ARROWS[key]) return;
  event.preventDefault();
  if (target.matches("button")) byId("tables").focus({preventScroll: true});
  if (name) run(name);
  else inTurn(() => arrow(ARROWS[key], event));
}

/** While pages are still being read. Until the person does something, the page goes to the first doubt found. */
async function poll() {
  const view = state.view;
  if (view && !view.progress.settled && !state.isHeld && document.body.ariaBusy !== "true") {
    const progress = await ask(`${view.file}/progress`).catch(() => view.progress);
    const isNew = progress.settled || String(progress.stamp) !== String(view.progress.stamp);
    drawProgress(progress);
    if (isNew && !state.isHeld) inTurn(() => (state.isTouched || currentDoubt() ? refresh() : goToFile(state.view.file)));
  }
  setTimeout(poll, POLL_MS);
}

function listen() {
  changes.addEventListener("view", drawView);
  changes.addEventListener("choice", drawChoice);
  changes.addEventListener("doubt", () => [drawDoubt, drawChoice, bringDoubtIntoSight].forEach(draw => draw()));
  for (const kind of ["keydown", "pointerdown", "wheel"]) addEventListener(kind, () => (state.isTouched = true), true);
  document.addEventListener("keydown", onKey);
  document.addEventListener("click", ({target, detail}) => {
    const button = target.closest("[data-command]");
    if (!(button && state.view)) return;
    if (detail) button.blur();
    run(button.dataset.command, pieceOf(button));
  });
  byId("page").addEventListener("change", ({target}) => {
    const page = parseInt(target.value);
    target.blur();
    inTurn(() => goToPage(page > 0 ? page : state.view.page));
  });
  byId("files").addEventListener("change", ({target}) => {
    target.blur();
    inTurn(() => goToFile(target.value));
  });
  listenToTheMouse();
  listenToDialogs();
}

async function start() {
  byId("doubt").className = "waiting";
  byId("doubt").append(html("h2", {}, "Reading the first page…"));
  const keys = Object.values(commands).filter(command => command.says);
  byId("keys").append(...keys.map(({key, says}) => html("div", {}, html("dt", {}, html("kbd", {}, key)), html("dd", {}, says))));
  state.files = await ask("files");
  byId("files").append(...state.files.map((name, i) => html("option", {value: i}, `${name} (${i + 1} of ${state.files.length})`)));
  byId("files").hidden = state.files.length < 2;
  byId("name").hidden = !byId("files").hidden;
  await goToFile(0).catch(error => byId("doubt").replaceChildren(html("p", {class: "notice"}, error.message)));
}

listen();
inTurn(start);
poll();

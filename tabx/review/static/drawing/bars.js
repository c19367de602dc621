// The bars at the top and the foot, and what has not been saved.

import {byId, html} from "../dom.js";
import {canRun, commands, isLineSelected} from "../input/commands.js";
import {isCharacter, takesText} from "../input/keys.js";
import {inTurn, saveText} from "../server.js";
import {announce, state} from "../state.js";

const HINTS = {
  select: "Click a cell and type. Drag a line or a side to move it, and double-click a line to remove it. ? shows the keys.",
  cell: "Type to replace the text, or press Enter to edit it. The commands' keys now need Alt; Escape lets go of the cell.",
  edge: "Drag it, or move it with the arrows and press Enter. Delete removes a line.",
  rowLine: "Click where a row should begin, or move the line with the arrows and press Enter. Escape ends this.",
  columnLine: "Click where a column should begin, or move the line with the arrows and press Enter. Escape ends this.",
  drawTable: "Drag a box around the table. Or move one corner with the arrows and the other with Ctrl and arrows, then Enter.",
};

export function drawBars() {
  const {view, file, files: {names}} = state;
  document.title = `${names[file] ?? ""} · tabx review`;
  Object.assign(byId("name"), {textContent: names[file] ?? "", hidden: names.length > 1});
  drawFiles();
  if (document.activeElement !== byId("page")) byId("page").value = view?.page ?? "";
  byId("page-count").textContent = view ? `of ${view.page_count}` : "";
  const isLost = state.typed.some(typed => typed.problem);
  const saved = isLost ? "Not saved" : state.typed.length ? "Saving…" : view?.saved_in ? "✓ Corrections saved" : "";
  Object.assign(byId("saved"), {textContent: saved, title: view?.saved_in ?? ""});
  byId("saved").classList.toggle("failure", isLost);
  drawProgress(view?.progress ?? {});
}

function drawFiles() {
  const {names, done} = state.files, list = byId("files"), marks = String([names.length, ...done]);
  if (list.dataset.marks !== marks) list.replaceChildren(...names.map((name, i) => html("option", {value: i}, `${done.has(i) ? "✓" : "○"} ${name}`)));
  list.dataset.marks = marks;
  Object.assign(list, {value: state.file, hidden: names.length < 2});
  byId("open-files").textContent = names.length < 2 ? "" : `${names.length - done.size} of ${names.length} open`;
}

export function drawProgress({read, of}) {
  byId("progress").textContent = read < of ? `${read} of ${of} pages read` : "";
}

export function drawAlerts() {
  const ended = "tabx review is no longer running, so nothing more is saved. Start it again to go on.";
  byId("alerts").replaceChildren(...(state.hasEnded ? [html("p", {}, ended)] : []), ...state.typed.filter(typed => typed.problem).map(unsaved));
}

function unsaved(typed) {
  const button = (label, action) => Object.assign(html("button", {}, label), {onclick: () => inTurn(action)});
  const discard = () => {
    state.typed = state.typed.filter(other => other !== typed);
    announce("view");
  };
  return html(
    "p",
    {class: "bar"},
    html("span", {}, "Not saved: ", typed.edit.text ? html("code", {dir: "auto"}, typed.edit.text) : "an emptied text.", ` ${typed.problem}`),
    html("span", {class: "group push"}, typed.layout === state.layout && button("Try again", () => saveText(typed)), button("Discard", discard)),
  );
}

const keyNow = key => (takesText() && isCharacter(key) ? `Alt+${key}` : key);

export function drawButtons() {
  byId("remove").dataset.command = state.view && isLineSelected() ? "clear" : "deleteTable";
  byId("remove").textContent = state.view && isLineSelected() ? "Remove line" : "Delete table";
  for (const button of document.querySelectorAll("[data-command]")) {
    const {command, piece} = button.dataset, {isOn, says, key} = commands[command];
    button.disabled = !canRun(command, piece && Number(piece));
    if (isOn) button.ariaPressed = String(isOn());
    if (says) button.title = `${says} (${keyNow(key)})`;
    if (key) button.querySelector("kbd")?.replaceChildren(keyNow(key).replace("Shift+", "⇧"));
  }
  byId("hint").textContent = HINTS[state.edge ? "edge" : state.selection && state.tool === "select" ? "cell" : state.tool];
}

export function listKeys() {
  const keys = Object.values(commands).filter(command => command.says);
  byId("keys").append(...keys.map(({key, says}) => html("div", {}, html("dt", {}, html("kbd", {}, key)), html("dd", {}, says))));
}

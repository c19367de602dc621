// The card over the tables: the doubt in hand, or else how things stand with the file.

import {byId, counted, html} from "../dom.js";
import {run} from "../input/commands.js";
import {currentDoubt, currentPreview, nextOpenFile, pressing, state} from "../state.js";

const OTHER_READINGS = {
  "add-row-line": "Split the row",
  "remove-row-line": "Join the rows",
  "add-column-line": "Split the column",
  "remove-column-line": "Join the columns",
  "merge-cells": "Merge the cells",
  "part-cells": "Unmerge the cell",
  "set-text": "Take the other text",
  "set-area": "Take the dashed outline",
  "take-in": "Take the rows in",
  "delete-table": "Delete the table",
};
const MOST_COLUMNS_SIDE_BY_SIDE = 3, SHOWN_CHARS = 64;

/** The key is filled in with the other buttons' states. */
const button = (command, label, {hasKey, ...attributes} = {}) => html("button", {"data-command": command, ...attributes}, hasKey && html("kbd"), label);
const heading = (text, ...more) => html("div", {class: "bar"}, html("h2", {dir: "auto"}, text), more);
const nextFile = label => nextOpenFile() !== undefined && button("nextOpenFile", label);

export function drawCard() {
  const [look, ...parts] = card();
  byId("doubt").className = look;
  byId("doubt").replaceChildren(...parts.filter(Boolean));
  byId("password")?.focus();
}

function card() {
  const {view, obstacle, isOpening, file, files} = state;
  if (isOpening) return ["waiting", heading(`Opening ${files.names[file] ?? "the file"}…`)];
  if (obstacle) return ["failure", heading(obstacle.problem), wayOn(obstacle)];
  if (view.progress.lost) return ["failure", heading(view.progress.lost, button("openAgain", "Open it again", {class: "primary"}), nextFile("Pass it"))];
  if (currentDoubt()) return ["", ...question(currentDoubt())];
  if (!view.progress.settled) return ["waiting", heading("Looking for doubts…")];
  if (view.outdated) return ["", heading(`The corrections in ${view.outdated} are for another content of this file, and are not applied.`, button("setAside", "Go on without them"))];
  return ["clear", ...allClear()];
}

function wayOn({is_locked}) {
  const field = is_locked && html("input", {id: "password", type: "password", "aria-label": "Password", placeholder: "Password", autocomplete: "off"});
  if (field) field.addEventListener("keydown", ({key}) => key === "Enter" && run("openAgain"));
  return html("div", {class: "bar"}, field, button("openAgain", is_locked ? "Open" : "Try again", {class: "primary"}), nextFile("Pass it"));
}

function question(doubt) {
  const kin = state.view.doubts.filter(each => each.pressing === doubt.pressing), isHere = doubt.page === state.view.page;
  const number = state.view.doubts.indexOf(doubt) + 1, preview = isHere && currentPreview();
  const place = `${doubt.table} · ${doubt.pressing ? `doubt ${number} of ${kin.length}` : `lesser doubt ${number}`}`;
  const steps = html(
    "span",
    {class: "group joined"},
    button("previousDoubt", "‹", {"aria-label": "Previous doubt"}),
    button("nextDoubt", "›", {"aria-label": "Next doubt"}),
  );
  const canTake = doubt.other && !preview?.problem;
  const answers = [
    canTake && button("take", OTHER_READINGS[doubt.other] ?? "Take the other reading", {hasKey: true, class: "primary"}),
    button("keep", "Keep as it is", {hasKey: true}),
    !canTake && html("span", {class: "faint"}, "or correct it below"),
    kin.filter(each => each.table === doubt.table).length > 1 && button("keepTable", "Keep the whole table", {hasKey: true, class: "push"}),
  ];
  return [
    heading(doubt.message, html("span", {class: "faint"}, place), steps),
    html("div", {class: "bar"}, isHere ? answers : button("showDoubt", `Show it on page ${doubt.page}`)),
    preview && (preview.problem ? html("p", {class: "faint"}, preview.problem) : readings(preview)),
  ];
}

/** A slot is [text, goes up, goes left, opens a table]. Texts that the other reading lacks are marked. */
function readings({readings: grids, more}) {
  const isWide = grids.some(grid => grid[0]?.length > MOST_COLUMNS_SIDE_BY_SIDE);
  const tables = grids.map((grid, i) => {
    const others = grids[1 - i].flat().map(([text]) => text), caption = i ? `The other reading${more && `; also ${more}`}` : "Now";
    const rows = grid.map((slots, row) =>
      html("tr", {class: row > 0 && slots[0][3] && "opening"}, slots.map((slot, col) => readingCell(grid, row, col, others))),
    );
    return html("table", {}, html("caption", {}, caption), rows.length ? rows : html("tr", {}, html("td", {class: "faint"}, "No table")));
  });
  return html("div", {class: isWide ? "readings stacked" : "readings"}, tables);
}

function readingCell(grid, row, col, others) {
  const [text, goesUp, goesLeft] = grid[row][col], reach = (slots, flag) => [...slots, []].findIndex(slot => !slot[flag]) + 1;
  if (goesUp || goesLeft) return null;
  const spans = {rowspan: reach(grid.slice(row + 1).map(slots => slots[col]), 1), colspan: reach(grid[row].slice(col + 1), 2)};
  const differs = text && !others.includes(text), isAlike = differs && others.some(other => shortened(other) === shortened(text));
  return html("td", {dir: "auto", title: text, class: differs && "differs", ...spans}, isAlike ? text : shortened(text));
}

const shortened = text => (text.length > SHOWN_CHARS + 8 ? `${text.slice(0, SHOWN_CHARS / 2)} … ${text.slice(-SHOWN_CHARS / 2)}` : text);

function allClear() {
  const {names, done, command} = state.files, lesser = state.view.doubts.length - pressing().length;
  const isOver = (names.length > 1 || command) && done.size === names.length;
  const more = [lesser > 0 && button("nextDoubt", `See ${counted(lesser, "lesser doubt")}`, {hasKey: true}), nextFile("Next open file")];
  if (!isOver) return [heading("No table is doubtful", ...more)];
  const next = command ? ["This brings its outputs up to date: ", html("code", {}, command)] : "Run tabx convert on it again, to bring its outputs up to date.";
  return [heading("The folder is done", ...more), html("p", {}, next)];
}

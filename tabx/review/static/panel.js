// What stands beside the page: the doubt in hand, and the tables.

import {byId, counted, html} from "./dom.js";
import {blockOf} from "./geometry.js";
import {currentDoubt, pressing, selected, state} from "./state.js";

const OTHER_READINGS = {
  "add-row-line": "Split the row",
  "remove-row-line": "Join the rows",
  "add-column-line": "Split the column",
  "remove-column-line": "Join the columns",
  "merge-cells": "Merge the cells",
  "part-cells": "Unmerge the cell",
  "set-text": "Take the other text",
  "set-area": "Take the dashed outline",
  "delete-table": "Delete the table",
};

const button = (command, key, label, attributes = {}) =>
  html("button", {"data-command": command, ...attributes}, key && html("kbd", {}, key), label);

export function drawTables() {
  const {tables, notices, pieces, provisional} = state.view;
  const none = html("p", {class: "faint empty"}, "No table was found on this page. If there is one, drag a box around it.");
  byId("tables").replaceChildren(
    ...notices.map(notice => html("p", {class: "notice"}, notice)),
    ...tables.map(table => article(table, pieces, provisional)),
    ...(tables.length ? [] : [none]),
  );
}

function article(table, pieces, provisional) {
  const grid = html("div"), own = [...pieces.entries()].filter(([, piece]) => piece.table === table.label);
  grid.innerHTML = table.html;
  const legend = name => ({"data-legend": name, "data-piece": (own.find(([, piece]) => piece[name]) ?? own[0])?.[0]});
  const joins = own.flatMap(([index, piece]) => [
    piece.can_part && button("part", "", "Part from the piece before", {"data-piece": index}),
    piece.can_join && button("join", "", "Join to the table before", {"data-piece": index}),
    piece.can_join_beside && button("joinBeside", "", "Join beside it", {"data-piece": index}),
  ]);
  return html(
    "article",
    {"aria-label": table.label},
    html(
      "div",
      {class: "bar"},
      html("h3", {}, table.label),
      html("span", {class: "faint"}, provisional ? "the rest of the table follows…" : table.facts),
      !provisional && table.doubtful && html("span", {class: "tag doubtful"}, "doubtful"),
      html("span", {class: "group push"}, joins),
    ),
    table.caption && html("p", {dir: "auto", ...legend("caption")}, html("b", {}, table.caption)),
    grid,
    table.notes && html("p", {class: "faint", dir: "auto", ...legend("notes")}, table.notes),
    provisional ? [] : table.warnings.map(warning => html("p", {class: "notice"}, warning)),
  );
}

export function drawSelection() {
  const chosen = selected(), asked = new Set(currentDoubt()?.cells), names = new Set();
  const nameOf = ([row, col]) => `${chosen.index}-${row}-${col}`;
  for (const cell of chosen?.piece.cells ?? []) {
    const [left, top, right, bottom] = blockOf(cell), {block} = chosen;
    if (left < block[2] && block[0] < right && top < block[3] && block[1] < bottom) names.add(nameOf(cell));
  }
  for (const {classList, dataset: {cell}} of document.querySelectorAll("[data-cell]")) {
    classList.toggle("selected", names.has(cell));
    classList.toggle("focus", Boolean(chosen) && cell === nameOf(chosen.cell));
    classList.toggle("asked", asked.has(cell));
  }
  const focus = byId("tables").querySelector(".focus"), value = focus?.dataset.value;
  const kind = value === undefined ? "Text" : focus.classList.contains("number") ? "Number" : "Date";
  byId("value").textContent = focus?.textContent ? `${kind}: ${value ?? focus.textContent}` : "";
}

export function drawDoubt() {
  const card = byId("doubt"), doubt = currentDoubt(), {settled} = state.view.progress;
  card.className = doubt ? "" : settled ? "calm" : "waiting";
  card.replaceChildren(...(doubt ? question(doubt) : [settled ? allClear() : html("h2", {}, "Looking for doubts…")]));
}

function question(doubt) {
  const kin = state.view.doubts.filter(each => each.pressing === doubt.pressing), isHere = doubt.page === state.view.page;
  const number = state.view.doubts.indexOf(doubt) + 1;
  const place = `${doubt.table} · ${doubt.pressing ? `doubt ${number} of ${kin.length}` : `lesser doubt ${number}`}`;
  const steps = html(
    "span",
    {class: "group joined"},
    button("previousDoubt", "", "‹", {"aria-label": "Previous doubt"}),
    button("nextDoubt", "", "›", {"aria-label": "Next doubt"}),
  );
  const answers = [
    doubt.other && button("take", "A", OTHER_READINGS[doubt.other] ?? "Take the other reading", {class: "primary"}),
    button("keep", "K", "Keep as it is"),
    !doubt.other && html("span", {class: "faint"}, "or correct it below"),
    kin.filter(each => each.table === doubt.table).length > 1 && button("keepTable", "⇧K", "Keep the whole table", {class: "push"}),
  ];
  return [
    html("div", {class: "bar"}, html("h2", {dir: "auto"}, doubt.message), html("span", {class: "faint"}, place), steps),
    ...(doubt.readings ? [html("div", {class: "readings"}, doubt.readings.map(reading))] : []),
    html("div", {class: "bar"}, isHere ? answers : button("showDoubt", "N", `Show it on page ${doubt.page}`)),
  ];
}

const reading = (rows, isOther) =>
  html(
    "table",
    {},
    html("caption", {}, isOther ? "The other reading" : "Now"),
    rows.map(row => html("tr", {}, row.map(text => html("td", {dir: "auto", title: text}, text)))),
  );

function allClear() {
  const {doubts, file} = state.view, lesser = doubts.length - pressing().length;
  return html(
    "div",
    {class: "bar"},
    html("h2", {}, "No table is doubtful"),
    lesser > 0 && button("nextDoubt", "N", `See ${counted(lesser, "lesser doubt")}`),
    file + 1 < state.files.length && button("nextFile", "]", "Next file"),
  );
}

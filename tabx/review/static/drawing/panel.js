// The tables beside the page.

import {byId, html} from "../dom.js";
import {blockOf, meet} from "../geometry.js";
import {currentDoubt, nameOf, selected, state, typedInView} from "../state.js";

/** The cell in the table; or on the page, if it is a repeated header or the rest of a row that a page has cut. */
export function elementOf({index, cell}) {
  const query = `[data-cell="${nameOf(index, cell)}"]`;
  return byId("tables").querySelector(query) ?? document.querySelector(query);
}

/** The "caption" or "notes" of the piece's table. */
export const legendOf = (piece, legend) => byId("tables").querySelector(`[aria-label="${state.view.pieces[piece]?.table}"] [data-legend=${legend}]`);

export function drawTables() {
  if (!state.view) return byId("tables").replaceChildren();
  const {tables, notices, pieces, provisional} = state.view;
  const none = html("p", {class: "faint empty"}, "No table was found on this page. If there is one, drag a box around it.");
  byId("tables").replaceChildren(
    ...notices.map(notice => html("p", {class: "notice"}, notice)),
    ...tables.map(table => article(table, pieces, provisional)),
    ...(tables.length ? [] : [none]),
  );
  typedInView().forEach(drawTyped);
}

function drawTyped({edit: {action, piece, block, text}, problem}) {
  const cells = block ? state.view.pieces[piece].cells.filter(cell => meet(blockOf(cell), block)) : [];
  const elements = block ? cells.map(cell => elementOf({index: piece, cell})) : [legendOf(piece, action.replace("set-", ""))];
  for (const element of elements.filter(element => element instanceof HTMLElement)) {
    element.textContent = text;
    element.classList.toggle("unsaved", Boolean(problem));
  }
}

function article(table, pieces, provisional) {
  const grid = html("div"), own = [...pieces.entries()].filter(([, piece]) => piece.table === table.label);
  grid.innerHTML = table.html;
  const legend = name => html("p", {dir: "auto", "data-legend": name, "data-piece": own[0]?.[0]}, table[name]);
  const join = (command, label, piece) => html("button", {"data-command": command, "data-piece": piece}, label);
  const joins = own.flatMap(([index, piece]) => [
    piece.can_part && join("part", "Part from the piece before", index),
    piece.can_join && join("join", "Join to the table before", index),
    piece.can_join_beside && join("joinBeside", "Join beside it", index),
  ]);
  const facts = [table.size, table.pages.includes("–") && table.pages, `confidence ${table.confidence}`].filter(Boolean).join(" · ");
  return html(
    "article",
    {"aria-label": table.label},
    html(
      "div",
      {class: "bar"},
      html("h3", {dir: "auto"}, table.label, table.title !== table.caption && ` · ${table.title}`),
      html("span", {class: "faint"}, provisional ? "the whole table is being checked…" : facts),
      !provisional && table.doubtful && html("span", {class: "tag doubtful"}, "doubtful"),
      html("span", {class: "group push"}, joins),
    ),
    legend("caption"),
    grid,
    legend("notes"),
    provisional ? [] : table.warnings.map(warning => html("p", {class: "notice"}, warning)),
  );
}

export function drawSelection() {
  const chosen = selected(), asked = new Set(currentDoubt()?.cells);
  const names = new Set(chosen?.piece.cells.filter(cell => meet(blockOf(cell), chosen.block)).map(cell => nameOf(chosen.index, cell)));
  for (const {classList, dataset: {cell}} of document.querySelectorAll("[data-cell]")) {
    classList.toggle("selected", names.has(cell));
    classList.toggle("focus", Boolean(chosen) && cell === nameOf(chosen.index, chosen.cell));
    classList.toggle("asked", asked.has(cell));
  }
  const focus = byId("tables").querySelector(".focus"), {value, period, unit, scale} = focus?.dataset ?? {};
  const kind = value === undefined ? "Text" : focus.classList.contains("number") ? "Number" : "Date";
  const meaning = [period, unit, scale > 1 && `× ${Number(scale).toLocaleString("en")}`].filter(Boolean);
  byId("value").textContent = focus?.textContent ? [`${kind}: ${value ?? focus.textContent}`, ...meaning].join(" · ") : "";
}

// The mouse, on the page and in the tables.

import {byId} from "./dom.js";
import {editLegend, openEditor} from "./editor.js";
import {place, removeLine} from "./placing.js";
import {drawGhost, pointOf, sideOf, zoomBy} from "./sheet.js";
import {announce, goToDoubt, goToPage, inTurn, selectNamed, state} from "./state.js";

const sheet = byId("sheet"), tables = byId("tables");
const DRAG_PX = 4, WHEEL_ZOOM = 0.998;

const numbersOf = (target, name) => target.dataset[name]?.split("-").map(Number);

/** Calls `onMove` once the pointer has really moved, and `onDrop` when it is let go after that. Escape gives up. */
function drag(start, onMove, onDrop) {
  const ended = new AbortController(), {signal} = ended;
  let hasMoved = false;
  const end = isDropped => {
    ended.abort();
    state.isHeld = false;
    if (hasMoved && isDropped) onDrop?.();
  };
  state.isHeld = true;
  addEventListener("pointermove", event => {
    hasMoved ||= Math.hypot(event.clientX - start.clientX, event.clientY - start.clientY) > DRAG_PX;
    if (hasMoved) onMove(event);
  }, {signal});
  addEventListener("pointerup", () => end(true), {signal});
  addEventListener("pointercancel", () => end(false), {signal});
  addEventListener("keydown", ({key}) => key === "Escape" && end(false), {signal});
}

function dragGhost(start, ghost = {}) {
  const follow = event => {
    state.ghost = {...ghost, point: pointOf(event)};
    drawGhost();
  };
  drag(start, follow, () => inTurn(place));
}

function dragSelection(start, name) {
  selectNamed(name, start.shiftKey);
  drag(start, ({clientX, clientY}) => {
    const over = document.elementsFromPoint(clientX, clientY).find(element => element.dataset.cell)?.dataset.cell;
    if (over && over !== name && parseInt(over) === state.selection.piece) selectNamed((name = over), true);
  });
}

function onSheet(event) {
  const {target} = event, doubt = target.closest("[data-doubt]")?.dataset.doubt;
  const edge = numbersOf(target, "edge"), corner = numbersOf(target, "corner");
  if (state.tool.endsWith("Line")) {
    state.ghost = {point: pointOf(event)};
    inTurn(place);
  } else if (doubt) inTurn(() => goToDoubt(state.view.doubts.find(({key}) => key === doubt)));
  else if (target.dataset.cell) dragSelection(event, target.dataset.cell);
  else {
    Object.assign(state, {selection: null, ghost: null, edge: edge && {piece: edge[0], axis: edge[1], index: edge[2]}});
    announce("choice");
    dragGhost(event, edge ? {} : corner ? {corner: {piece: corner[0], sides: corner.slice(1)}} : {from: pointOf(event)});
  }
}

function onTables(event) {
  const {cell, page} = event.target.closest("td, th")?.dataset ?? {};
  if (cell) dragSelection(event, cell);
  else if (page) inTurn(() => goToPage(page));
}

export function listenToTheMouse() {
  for (const [element, onPress] of [[sheet, onSheet], [tables, onTables]]) {
    element.addEventListener("pointerdown", event => {
      byId("editor").blur();
      if (event.button === 0 && state.view) onPress(event);
    });
    element.addEventListener("dblclick", ({target}) => {
      const {edge} = state, {legend, piece} = target.closest("[data-legend]")?.dataset ?? {};
      if (target.dataset.edge && edge && sideOf(edge) === null) inTurn(() => removeLine(edge.piece, edge.axis, edge.index - 1));
      else if (target.closest("[data-cell]")) inTurn(openEditor);
      else if (legend && piece) inTurn(() => editLegend(legend, Number(piece)));
    });
  }
  sheet.addEventListener("pointermove", event => {
    if (!state.tool.endsWith("Line")) return;
    state.ghost = {point: pointOf(event)};
    drawGhost();
  });
  byId("desk").addEventListener("wheel", event => {
    if (!(event.ctrlKey && state.view)) return;
    event.preventDefault();
    zoomBy(WHEEL_ZOOM ** event.deltaY);
  }, {passive: false});
}

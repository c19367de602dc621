// The mouse, on the page and in the tables.

import {byId} from "../dom.js";
import {drawGhost, pointOf, sideOf, zoomBy} from "../drawing/viewer.js";
import {inTurn} from "../server.js";
import {announce, selectNamed, state} from "../state.js";
import {run} from "./commands.js";
import {editCell, editLegend} from "./editor.js";
import {goToDoubt, goToPage} from "./going.js";
import {place, removeLine} from "./placing.js";

const drawing = byId("drawing"), tables = byId("tables");
const DRAG_PX = 4, WHEEL_ZOOM = 0.998, DOUBLE_CLICK_MS = 500;
let lastAct = null;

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

function onDrawing(event) {
  const {target} = event, doubt = target.closest("[data-doubt]")?.dataset.doubt;
  const edge = numbersOf(target, "edge"), corner = numbersOf(target, "corner");
  if (state.tool.endsWith("Line")) {
    const point = pointOf(event);
    noteAct(event);
    inTurn(() => {
      state.ghost = {point};
      return place();
    });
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
  else if (page) {
    noteAct(event);
    inTurn(() => goToPage(page));
  }
}

/** A column's period and scale are corrected from one of its figures. */
function onMeaning({target}) {
  const {column} = target.dataset, cells = column ? [...target.closest("table").querySelectorAll(`td[data-cell][data-col="${column}"]`)] : [];
  if (!cells.length) return;
  selectNamed((cells.find(cell => cell.dataset.value) ?? cells[0]).dataset.cell);
  run("meaning");
}

/** Of a double click with a line's tool, or on a row of another page: the first has done what was meant. */
function isSecondClick({timeStamp, clientX, clientY}) {
  const [time, x, y] = lastAct ?? [];
  return timeStamp - time < DOUBLE_CLICK_MS && Math.hypot(clientX - x, clientY - y) <= DRAG_PX;
}

const noteAct = ({timeStamp, clientX, clientY}) => (lastAct = [timeStamp, clientX, clientY]);

export function listenToTheMouse() {
  for (const [element, onPress] of [[drawing, onDrawing], [tables, onTables]]) {
    element.addEventListener("pointerdown", event => {
      byId("editor").blur();
      if (event.button === 0 && state.view && !isSecondClick(event)) onPress(event);
    });
    element.addEventListener("dblclick", ({target}) => {
      const {edge} = state, {legend, piece} = target.closest("[data-legend]")?.dataset ?? {};
      if (target.dataset.edge && edge && sideOf(edge) === null) inTurn(() => removeLine(edge.piece, edge.axis, edge.index - 1));
      else if (target.closest("[data-cell]")) editCell();
      else if (legend && piece) editLegend(legend, Number(piece));
    });
  }
  tables.addEventListener("click", onMeaning);
  drawing.addEventListener("pointermove", event => {
    if (!(state.tool.endsWith("Line") && state.view)) return;
    state.ghost = {point: pointOf(event)};
    drawGhost();
  });
  byId("viewer").addEventListener("wheel", event => {
    if (!(event.ctrlKey && state.view)) return;
    event.preventDefault();
    zoomBy(WHEEL_ZOOM ** event.deltaY);
  }, {passive: false});
}

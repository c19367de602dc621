// Lines, sides and new tables are placed by a ghost, which the mouse or the arrow keys move.

import {boxInSight, bringIntoSight, drawGhost, onThePage, pieceAt, sideOf} from "../drawing/viewer.js";
import {blockOf, boxOf, edgeOf, middle, outlineOf, shapeOf} from "../geometry.js";
import {change} from "../server.js";
import {announce, selected, state} from "../state.js";

export const LANES = ["column", "row"];
const STEPS_A_PAGE = 400, LONG_STEP = 8;

export function takeTool(tool) {
  Object.assign(state, {tool: tool === state.tool ? "select" : tool, edge: null, ghost: null});
  const chosen = selected();
  if (state.tool.endsWith("Line") && chosen) state.ghost = {point: centreOf(chosen)};
  announce("choice");
}

const centreOf = ({piece, cell}) => middle(outlineOf(piece, blockOf(cell)));

/** The lines around the cell in focus, in turn: right, below, left, above. */
export function nextEdge() {
  const {index: piece, cell} = selected(), block = blockOf(cell);
  const edges = [2, 3, 0, 1].map(side => ({piece, axis: side % 2, index: block[side]}));
  const now = edges.findIndex(({axis, index}) => axis === state.edge?.axis && index === state.edge?.index);
  Object.assign(state, {edge: edges[(now + 1) % edges.length], ghost: null, tool: "select"});
  announce("choice");
}

export const isPlacing = () => Boolean(state.edge) || state.tool !== "select";

/** For a new table the arrows move its far corner, and with Ctrl or Cmd its near one. Shift takes long steps. */
export function nudge(direction, {shiftKey, ctrlKey, metaKey}) {
  const ghost = (state.ghost ??= firstGhost()), corner = ghost.from && (ctrlKey || metaKey) ? "from" : "point";
  const step = ((shiftKey ? LONG_STEP : 1) * Math.max(...state.view.size)) / STEPS_A_PAGE;
  ghost[corner] = ghost[corner].map((place, axis) => place + step * onThePage(direction)[axis]);
  drawGhost();
  bringIntoSight(boxOf(ghost[corner], ghost[corner]));
}

function firstGhost() {
  const {edge, tool, view} = state, [x0, y0, x1, y1] = boxInSight();
  const at = share => [x0 + share * (x1 - x0), y0 + share * (y1 - y0)];
  if (tool === "drawTable") return {from: at(0.2), point: at(0.8)};
  if (!edge) return {point: view.pieces.length ? middle(view.pieces[0].nodes.flat()) : at(0.5)};
  const points = edgeOf(view.pieces[edge.piece], edge.axis, edge.index), lane = state.selection?.focus[1 - edge.axis];
  return {point: middle(lane === undefined ? points : points.slice(lane, lane + 2))};
}

/** Makes the edit that the ghost shows. */
export async function place() {
  const {ghost, edge, tool} = state;
  if (!ghost) return;
  const box = boxOf(ghost.from ?? ghost.point, ghost.point);
  try {
    if (ghost.from) {
      state.tool = "select";
      await change({action: "draw-table", box});
    } else if (ghost.corner) await change({action: "set-area", ...ghost.corner, box});
    else if (edge && sideOf(edge) !== null) await change({action: "set-area", piece: edge.piece, sides: [sideOf(edge)], box});
    else if (edge) await change({action: `move-${LANES[edge.axis]}-line`, piece: edge.piece, line: edge.index - 1, box});
    else if (pieceAt(ghost.point) < 0) throw new Error("A line goes inside a table. Draw the table first, or make it larger.");
    else await change({action: `add-${LANES[Number(tool === "rowLine")]}-line`, piece: pieceAt(ghost.point), box});
  } finally {
    state.ghost = null;
    announce("choice");
  }
}

export const removeLine = (piece, axis, line, count = 1) => change({action: `remove-${LANES[axis]}-line`, piece, line, count});

/** The lines within the selection along an axis; or, if it has none, the one after it. */
export function linesToJoin(axis) {
  const {piece, block} = selected() ?? {};
  if (!piece) return null;
  const within = block[axis + 2] - block[axis] - 1;
  return within || block[axis + 2] < shapeOf(piece)[axis] ? [block[axis], within || 1] : null;
}

// The page's picture, with each piece's lines and the doubts drawn over it.

import {byId, svg} from "./dom.js";
import * as geometry from "./geometry.js";
import {blockOf, edgeOf, outlineOf, path, shapeOf} from "./geometry.js";
import {announce, currentDoubt, state} from "./state.js";

const sheet = byId("sheet"), desk = byId("desk");
const SMALL_TYPE_PX = 9, MARGIN_PX = 60;

export function drawSheet() {
  const {file, page, size: [width, height], has_picture, drawn, marks, pieces} = state.view;
  sheet.setAttribute("viewBox", `0 0 ${width} ${height}`);
  const picture = byId("picture"), address = has_picture ? `api/${file}/picture/${page}` : "";
  if (picture.getAttribute("href") !== address) {
    picture.replaceWith(svg("image", {id: "picture", href: address, width, height, preserveAspectRatio: "none"}));
    desk.scrollTop = 0;
  }
  byId("drawn").innerHTML = drawn;
  byId("marks").innerHTML = marks;
  sheet.style.width = `${100 * state.zoom}%`;
  byId("pieces").replaceChildren(...pieces.map(drawPiece));
}

function drawPiece(piece, index) {
  const shape = shapeOf(piece), outlines = piece.cells.map(cell => path(outlineOf(piece, blockOf(cell)), true));
  const cells = piece.cells.map(([row, col], i) =>
    svg("path", {class: row < piece.header_rows ? "cell head" : "cell", d: outlines[i], "data-cell": `${index}-${row}-${col}`}),
  );
  const looks = {piece: true, corrected: piece.corrected, unused: !piece.table, dense: piece.em * sheet.getScreenCTM().a < SMALL_TYPE_PX};
  const grips = [1, 0].flatMap(axis =>
    Array.from({length: shape[axis] + 1}, (_, at) =>
      svg("path", {
        class: `grip ${geometry.standsUpright(piece, axis) ? "across" : "down"}`,
        d: path(edgeOf(piece, axis, at)),
        "data-edge": `${index}-${axis}-${at}`,
      }),
    ),
  );
  const corners = [[0, 1], [2, 1], [2, 3], [0, 3]].map(sides => {
    const point = piece.nodes.at(sides[1] > 1 ? -1 : 0).at(sides[0] > 1 ? -1 : 0);
    return svg("path", {class: "corner", d: path([point, point]), "data-corner": `${index}-${sides.join("-")}`});
  });
  return svg(
    "g",
    {class: Object.keys(looks).filter(look => looks[look]).join(" "), hidden: piece.stray},
    cells,
    svg("path", {class: "lines", d: outlines.join("")}),
    svg("path", {class: "table", d: path(outlineOf(piece, [0, 0, ...shape]), true)}),
    grips,
    corners,
  );
}

/** The side of its piece that the selected edge is, or null if it is a line within. */
export function sideOf({piece, axis, index}) {
  return index === 0 ? axis : index === shapeOf(state.view.pieces[piece])[axis] ? axis + 2 : null;
}

export const pieceAt = point => state.view.pieces.findIndex(piece => !piece.stray && geometry.holds(piece, point));

export function drawMarks() {
  const {edge, tool, doubt} = state;
  sheet.dataset.tool = tool;
  const name = edge && `${edge.piece}-${edge.axis}-${edge.index}`;
  for (const grip of sheet.querySelectorAll(".grip")) grip.classList.toggle("selected", grip.dataset.edge === name);
  for (const mark of sheet.querySelectorAll(".doubt")) mark.classList.toggle("current", mark.dataset.doubt === doubt);
  drawGhost();
}

export function drawGhost() {
  const outline = state.ghost && ghostOutline(state.ghost);
  byId("ghost").replaceChildren(...(outline ? [svg("path", {d: path(outline, true)})] : []));
}

function ghostOutline({point, from, corner}) {
  const {edge, tool, view: {pieces}} = state;
  if (from) return geometry.cornersOf(geometry.boxOf(from, point));
  if (corner) return geometry.outlineWith(pieces[corner.piece], corner.sides, point);
  if (edge && sideOf(edge) !== null) return geometry.outlineWith(pieces[edge.piece], [sideOf(edge)], point);
  if (edge) return geometry.lineThrough(pieces[edge.piece], edge.axis, point);
  const piece = pieces[pieceAt(point)];
  return piece && tool.endsWith("Line") && geometry.lineThrough(piece, Number(tool === "rowLine"), point);
}

export function pointOf({clientX, clientY}) {
  const {x, y} = new DOMPoint(clientX, clientY).matrixTransform(sheet.getScreenCTM().inverse());
  return [x, y];
}

/** The part of the page that is in sight. */
export function boxInSight() {
  const {left, top, right, bottom} = desk.getBoundingClientRect(), [width, height] = state.view.size;
  const [a, b] = [[left, top], [right, bottom]].map(([clientX, clientY]) => pointOf({clientX, clientY}));
  return [Math.max(a[0], 0), Math.max(a[1], 0), Math.min(b[0], width), Math.min(b[1], height)];
}

/** Scrolls only along an axis where the box is not in sight. Of one that is too large, its start is shown. */
export function bringIntoSight(box) {
  const scale = sheet.getScreenCTM().a, margin = MARGIN_PX / scale, sight = boxInSight();
  const [left, top] = [0, 1].map(axis => {
    const [low, high, start, end] = [box[axis], box[axis + 2], sight[axis], sight[axis + 2]];
    if (low >= start + margin / 2 && high <= end - margin / 2) return 0;
    return scale * Math.min(low - margin - start, (low + high - start - end) / 2);
  });
  desk.scrollBy({left, top});
}

export function showDoubt() {
  const {box} = currentDoubt() ?? {}, piece = state.view.pieces.find(piece => !piece.stray);
  if (box || piece) bringIntoSight(box ?? geometry.boxOf(piece.nodes[0][0], piece.nodes.at(-1).at(-1)));
}

export function zoomBy(factor) {
  const [x0, y0, x1, y1] = boxInSight();
  state.zoom = Math.min(6, Math.max(0.4, state.zoom * factor));
  drawSheet();
  announce("choice");
  const scale = sheet.getScreenCTM().a, now = boxInSight();
  desk.scrollBy({left: (scale * (x0 + x1 - now[0] - now[2])) / 2, top: (scale * (y0 + y1 - now[1] - now[3])) / 2});
}

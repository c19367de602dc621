// The page's picture, with each piece's lines and the doubts drawn over it.

import {byId, svg} from "../dom.js";
import * as geometry from "../geometry.js";
import {blockOf, edgeOf, outlineOf, path, shapeOf} from "../geometry.js";
import {announce, currentDoubt, state} from "../state.js";

const drawing = byId("drawing"), upright = byId("upright"), viewer = byId("viewer");
const SMALL_TYPE_PX = 9, MARGIN_PX = 60;

const pageName = () => `${state.file}-${state.view.page}`;

/** Clockwise, in degrees. A page whose tables all lie on one side is turned by itself. */
function turn() {
  const turns = new Set(state.view.pieces.map(piece => piece.turn));
  return state.turns[pageName()] ?? (turns.size === 1 ? (360 - [...turns][0]) % 360 : 0);
}

export function turnThePage() {
  state.turns[pageName()] = (turn() + 90) % 360;
  drawViewer();
  announce("choice");
  showDoubt();
}

/** A direction on the screen as one on the page. */
export const onThePage = ([x, y]) => [[x, y], [y, -x], [-x, -y], [-y, x]][turn() / 90];

export function drawViewer() {
  drawing.toggleAttribute("hidden", !state.view);
  if (!state.view) return byId("picture").removeAttribute("href");
  const {file, page, size: [width, height], has_picture, drawn, marks, pieces, content} = state.view;
  const corner = [[0, 0], [height, 0], [width, height], [0, width]][turn() / 90];
  drawing.setAttribute("viewBox", `0 0 ${turn() % 180 ? [height, width].join(" ") : [width, height].join(" ")}`);
  drawing.dataset.turn = turn();
  upright.setAttribute("transform", `translate(${corner}) rotate(${turn()})`);
  const picture = byId("picture"), address = has_picture ? `api/${file}/picture/${page}?${content}` : "";
  if (picture.getAttribute("href") !== address) {
    picture.replaceWith(svg("image", {id: "picture", href: address, width, height, preserveAspectRatio: "none"}));
    viewer.scrollTop = 0;
  }
  byId("drawn").innerHTML = drawn;
  byId("marks").innerHTML = marks;
  drawing.style.width = `${100 * state.zoom}%`;
  byId("pieces").replaceChildren(...pieces.map(drawPiece));
}

function drawPiece(piece, index) {
  const shape = shapeOf(piece), outlines = piece.cells.map(cell => path(outlineOf(piece, blockOf(cell)), true));
  const cells = piece.cells.map(([row, col], i) =>
    svg("path", {class: row < piece.header_rows ? "cell head" : "cell", d: outlines[i], "data-cell": `${index}-${row}-${col}`}),
  );
  const looks = {piece: true, corrected: piece.corrected, unused: !piece.table, dense: piece.em * drawing.getScreenCTM().a < SMALL_TYPE_PX};
  const grips = [1, 0].flatMap(axis =>
    Array.from({length: shape[axis] + 1}, (_, at) =>
      svg("path", {
        class: `grip ${geometry.standsUpright(piece, axis) === !(turn() % 180) ? "across" : "down"}`,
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
    {class: Object.keys(looks).filter(look => looks[look]).join(" ")},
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

export const pieceAt = point => state.view.pieces.findIndex(piece => geometry.holds(piece, point));

export function drawMarks() {
  const {edge, tool, doubt} = state;
  drawing.dataset.tool = tool;
  const name = edge && `${edge.piece}-${edge.axis}-${edge.index}`;
  for (const grip of drawing.querySelectorAll(".grip")) grip.classList.toggle("selected", grip.dataset.edge === name);
  for (const mark of drawing.querySelectorAll(".doubt")) mark.classList.toggle("current", mark.dataset.doubt === doubt);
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
  const {x, y} = new DOMPoint(clientX, clientY).matrixTransform(upright.getScreenCTM().inverse());
  return [x, y];
}

function onScreen([x, y]) {
  const point = new DOMPoint(x, y).matrixTransform(upright.getScreenCTM());
  return [point.x, point.y];
}

function sightOnScreen() {
  const {left, top} = viewer.getBoundingClientRect();
  return [left, top, left + viewer.clientWidth, top + viewer.clientHeight];
}

/** The part of the page that is in sight. */
export function boxInSight() {
  const [left, top, right, bottom] = sightOnScreen(), [width, height] = state.view.size;
  const [x0, y0, x1, y1] = geometry.boxOf(pointOf({clientX: left, clientY: top}), pointOf({clientX: right, clientY: bottom}));
  return [Math.max(x0, 0), Math.max(y0, 0), Math.min(x1, width), Math.min(y1, height)];
}

/** Scrolls only along an axis where the box is not in sight. Of one that is too large, its start is shown. */
export function bringIntoSight(box) {
  const shown = geometry.boxOf(onScreen(box.slice(0, 2)), onScreen(box.slice(2))), sight = sightOnScreen();
  const [left, top] = [0, 1].map(axis => {
    const [low, high, start, end] = [shown[axis], shown[axis + 2], sight[axis], sight[axis + 2]];
    if (low >= start + MARGIN_PX / 2 && high <= end - MARGIN_PX / 2) return 0;
    return Math.min(low - MARGIN_PX - start, (low + high - start - end) / 2);
  });
  viewer.scrollBy({left, top});
}

export function showDoubt() {
  const {box} = currentDoubt() ?? {}, [piece] = state.view.pieces;
  if (box || piece) bringIntoSight(box ?? geometry.boxOf(piece.nodes[0][0], piece.nodes.at(-1).at(-1)));
}

export function zoomBy(factor) {
  const centre = geometry.middle(geometry.cornersOf(boxInSight())), before = onScreen(centre);
  state.zoom = Math.min(6, Math.max(0.4, state.zoom * factor));
  drawViewer();
  announce("choice");
  viewer.scrollBy(...onScreen(centre).map((place, axis) => place - before[axis]));
}

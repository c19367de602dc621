// Everything that a button or a key can do.

import {openTemplateDialog} from "./dialogs.js";
import {byId, toast} from "./dom.js";
import {editLegend, elementOf, openEditor} from "./editor.js";
import {blockOf, boxOf, outlineOf, shapeOf} from "./geometry.js";
import {isPlacing, linesToJoin, nextEdge, nudge, place, removeLine, takeTool} from "./placing.js";
import {bringIntoSight, sideOf, zoomBy} from "./sheet.js";
import {announce, change, currentDoubt, goToDoubt, goToFile, goToPage, pieceInHand, pressing} from "./state.js";
import {select, selected, selectNamed, state} from "./state.js";

const ZOOM_STEP = 1.25;

/** Both answers move on: to the doubt that now has this one's place in the list, and at last to the next file. */
async function answer(action) {
  const doubt = currentDoubt(), at = state.view.doubts.indexOf(doubt);
  if (doubt.page !== state.view.page) return goToDoubt(doubt);
  if (action === "take" && !doubt.other) throw new Error("This doubt has no other reading. Correct the cell, or keep it with K.");
  await change({action, doubt: doubt.key});
  const {doubts, file, progress} = state.view, open = doubt.pressing ? pressing() : doubts;
  if (open.length) return goToDoubt(open[at] ?? open[0]);
  if (progress.settled && file + 1 < state.files.length) {
    await goToFile(file + 1);
    toast(`${state.files[file]} is done. This is the next file; [ goes back.`);
  }
}

function stepDoubt(step) {
  const {doubts, page} = state.view, doubt = currentDoubt();
  if (doubt && doubt.page !== page && step > 0) return goToDoubt(doubt);
  return goToDoubt(doubts.at((doubts.indexOf(doubt) + step) % doubts.length));
}

const onCells = action => () => change({action, piece: selected().index, block: selected().block});

/** The header ends with the selection; or, if it does so already, before it. */
function setHeader() {
  const {index, piece, block: [, top, , bottom]} = selected();
  return change({action: "set-header", piece: index, line: piece.header_rows === bottom ? top : bottom});
}

const joining = axis => ({
  can: () => linesToJoin(axis),
  async run() {
    const {index, block} = selected();
    await removeLine(index, axis, ...linesToJoin(axis));
    select(index, block.slice(0, 2));
  },
});

const onPiece = (action, ability) => ({
  can: (piece = pieceInHand()) => state.view.pieces[piece]?.[ability],
  run: (piece = pieceInHand()) => change({action, piece}),
});

export const isLineSelected = () => Boolean(state.edge) && sideOf(state.edge) === null;

async function remove() {
  const {edge} = state;
  if (isLineSelected()) return removeLine(edge.piece, edge.axis, edge.index - 1);
  await change({action: "delete-table", piece: pieceInHand()});
  state.selection = null;
  announce("choice");
  toast("The table was deleted from this page. Undo brings it back.");
}

async function enter() {
  if (!isPlacing()) return openEditor();
  await place();
  takeTool("select");
}

function escape() {
  if (!isPlacing() && !state.ghost) state.selection = null;
  takeTool("select");
}

/** Past a piece's top or foot, the selection goes on in the piece before or after it. */
export function arrow(direction, event) {
  if (isPlacing()) return nudge(direction, event);
  const {pieces} = state.view, chosen = selected();
  if (!pieces.length) return;
  if (chosen) {
    const block = blockOf(chosen.cell), shape = shapeOf(chosen.piece), next = chosen.index + direction[1];
    const slot = state.selection.focus.map((at, axis) => [block[axis] - 1, at, block[axis + 2]][direction[axis] + 1]);
    if (slot.every((at, axis) => at >= 0 && at < shape[axis])) select(chosen.index, slot, event.shiftKey);
    else if (direction[1] && pieces[next] && !event.shiftKey) select(next, [0, direction[1] > 0 ? 0 : shapeOf(pieces[next])[1] - 1]);
  } else selectNamed(currentDoubt()?.cells?.[0] ?? "0-0-0");
  const now = selected(), outline = outlineOf(now.piece, blockOf(now.cell));
  elementOf(now).scrollIntoView({block: "nearest", inline: "nearest"});
  bringIntoSight(boxOf(outline[0], outline[outline.length / 2]));
}

const tool = (name, key, says) => ({key, says, run: () => takeTool(name), isOn: () => state.tool === name});
const turning = (side, key, says) => ({key, says, can: () => state.view.neighbours[side], run: () => goToPage(state.view.neighbours[side])});
const leafing = (step, key, says) => ({key, says, can: () => state.files[state.view.file + step], run: () => goToFile(state.view.file + step)});
const onLegend = legend => ({can: () => pieceInHand() !== null, run: () => editLegend(legend, pieceInHand())});
const hasDoubts = () => state.view.doubts.length;
const areSeveral = () => selected() && String(selected().block) !== String(blockOf(selected().cell));

export const commands = {
  take: {key: "A", says: "Take the doubt's other reading", can: currentDoubt, run: () => answer("take")},
  keep: {key: "K", says: "Keep the present reading", can: currentDoubt, run: () => answer("keep")},
  keepTable: {key: "Shift+K", says: "Keep the whole table as it is", can: currentDoubt, run: () => answer("keep-table")},
  nextDoubt: {key: "N", says: "Next doubt", can: hasDoubts, run: () => stepDoubt(1)},
  previousDoubt: {key: "Shift+N", says: "Previous doubt", can: hasDoubts, run: () => stepDoubt(currentDoubt() ? -1 : 0)},
  showDoubt: {run: () => goToDoubt(currentDoubt())},
  arrows: {key: "Arrows", says: "Select a cell, or with Shift several"},
  editText: {key: "F2", says: "Edit the cell's text; so does Enter", can: selected, run: openEditor},
  caption: {key: "O", says: "Edit the caption", ...onLegend("caption")},
  notes: {key: "Shift+O", says: "Edit the notes", ...onLegend("notes")},
  merge: {key: "M", says: "Merge the selected cells", can: areSeveral, run: onCells("merge-cells")},
  unmerge: {key: "U", says: "Part a merged cell", can: selected, run: onCells("part-cells")},
  header: {key: "H", says: "End the header with this row; again, before it", can: selected, run: setHeader},
  rowLine: tool("rowLine", "R", "Add a row line"),
  columnLine: tool("columnLine", "C", "Add a column line"),
  joinRows: {key: "Shift+R", says: "Join the selected rows, or this and the next", ...joining(1)},
  joinColumns: {key: "Shift+C", says: "Join the selected columns, or this and the next", ...joining(0)},
  edge: {key: "L", says: "Pick a line or side of the cell, to move or remove", can: selected, run: nextEdge},
  drawTable: tool("drawTable", "T", "Draw a table"),
  remove: {key: "Delete", says: "Remove the picked line, or else the table", can: () => pieceInHand() !== null, run: remove},
  join: {key: "J", says: "Join this piece below the table before", ...onPiece("join-below", "can_join")},
  joinBeside: {key: "Shift+J", says: "Join it beside the table before", ...onPiece("join-beside", "can_join_beside")},
  part: {key: "P", says: "Part this piece from the one before", ...onPiece("part-table", "can_part")},
  enter: {key: "Enter", says: "Place the line or the table", run: enter},
  select: {key: "Escape", says: "Give up, or select nothing", run: escape, isOn: () => state.tool === "select"},
  undo: {key: "Ctrl+Z", says: "Undo", can: () => state.view.can_undo, run: () => change({action: "undo"})},
  redo: {key: "Ctrl+Shift+Z", says: "Redo", can: () => state.view.can_redo, run: () => change({action: "redo"})},
  previousPage: turning(0, "PageUp", "Previous page"),
  nextPage: turning(1, "PageDown", "Next page"),
  previousFile: leafing(-1, "[", "Previous file of a folder"),
  nextFile: leafing(1, "]", "Next file of a folder"),
  zoomIn: {key: "+", says: "Zoom in", run: () => zoomBy(ZOOM_STEP)},
  zoomOut: {key: "-", says: "Zoom out", run: () => zoomBy(1 / ZOOM_STEP)},
  drawn: {key: "G", says: "Show the cells that the page draws", run: () => byId("show-drawn").click()},
  download: {key: "D", says: "Download", run: () => byId("download-dialog").showModal()},
  template: {key: "S", says: "Save as a template", run: openTemplateDialog},
  help: {key: "?", says: "These keys", run: () => byId("help-dialog").showModal()},
};

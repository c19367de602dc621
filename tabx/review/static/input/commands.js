// Everything that a button or a key can do.

import {openFinder} from "../dialogs/finder.js";
import {openMeaningDialog} from "../dialogs/meaning.js";
import {openTemplateDialog} from "../dialogs/saving.js";
import {byId, toast} from "../dom.js";
import {elementOf} from "../drawing/panel.js";
import {sideOf, turnThePage, zoomBy} from "../drawing/viewer.js";
import {blockOf} from "../geometry.js";
import {change, inTurn} from "../server.js";
import {announce, currentDoubt, nextOpenFile, pieceInHand, pressing, select, selected, state, tableOf} from "../state.js";
import {clearCells, editCell, editLegend} from "./editor.js";
import {goToDoubt, goToFile, goToPage, stepTable} from "./going.js";
import {isPlacing, linesToJoin, nextEdge, place, removeLine, takeTool} from "./placing.js";

const ZOOM_STEP = 1.25, ROLES = ["data", "section", "total"];
let layoutAfterDeleting = null;

/**
 * A command waits for those before it. It is dropped if the file, or what it `concerns`, is by then another than the
 * person saw. The second click of a double click, and a key held down, count only where it `repeats`.
 */
export function run(name, {piece, isRepeat} = {}) {
  const command = commands[name], seen = () => String([state.file, command.concerns?.()]), before = seen();
  if (state.isOpening || (isRepeat && !command.repeats)) return;
  inTurn(() => seen() === before && canRun(name, piece) && command.run(piece));
}

export function canRun(name, piece) {
  const {can, needsNoView} = commands[name];
  return Boolean(!state.isOpening && (state.view || needsNoView) && (!can || can(piece)));
}

/** Both answers move on: to the doubt that now has this one's place in the list, and at last to the next open file. */
async function answer(action) {
  const doubt = currentDoubt(), at = state.view.doubts.indexOf(doubt);
  if (doubt.page !== state.view.page) return goToDoubt(doubt);
  if (action === "take" && !doubt.other) throw new Error("This doubt has no other reading. Correct the cell, or keep it with K.");
  await change({action, doubt: doubt.key});
  const {doubts, file, progress} = state.view, open = doubt.pressing ? pressing() : doubts;
  if (open.length) return goToDoubt(open[at] ?? open[0]);
  if (progress.is_done && nextOpenFile() !== undefined) {
    toast(`${state.files.names[file]} is done. This is the next open file.`);
    await goToFile(nextOpenFile());
  }
}

function stepDoubt(step) {
  const {doubts, page} = state.view, doubt = currentDoubt();
  if (doubt && doubt.page !== page && step > 0) return goToDoubt(doubt);
  return goToDoubt(doubts.at((doubts.indexOf(doubt) + step) % doubts.length));
}

const onCells = (action, more) => () => change({action, piece: selected().index, block: selected().block, ...more});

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
    if (state.view.pieces[index]) select(index, block.slice(0, 2));
  },
});

const onPiece = (action, ability) => ({
  can: (piece = pieceInHand()) => state.view.pieces[piece]?.[ability],
  run: (piece = pieceInHand()) => change({action, piece}),
});

const rowInHand = () => selected() && elementOf(selected()).closest("tr:not([data-role=header])")?.dataset;

const role = text => ({can: rowInHand, isOn: () => rowInHand()?.role === text, run: onCells("state", {of: "row", stated: {role: text}})});

const nextRole = () => ROLES[(ROLES.indexOf(rowInHand().role) + 1) % ROLES.length];

const indenting = (step, key, says) => ({
  key,
  says,
  repeats: true,
  can: () => rowInHand() && Number(rowInHand().level) + step >= 0,
  run: () => onCells("state", {of: "row", stated: {level: String(Number(rowInHand().level) + step)}})(),
});

export const isLineSelected = () => Boolean(state.edge) && sideOf(state.edge) === null;

const clear = () => (isLineSelected() ? removeLine(state.edge.piece, state.edge.axis, state.edge.index - 1) : clearCells());

async function deleteTable() {
  await change({action: "delete-table", piece: pieceInHand()});
  Object.assign(state, {selection: null, edge: null});
  layoutAfterDeleting = state.layout;
  announce("choice");
  toast("The table was deleted from this page. Undo brings it back.");
}

/** The table that is left on a page is not in hand just because the other has been deleted. */
const canDelete = () => pieceInHand() !== null && (state.selection || state.edge || state.layout !== layoutAfterDeleting);

async function enter() {
  if (!isPlacing()) return selected() && editCell();
  await place();
  takeTool("select");
}

function escape() {
  if (!isPlacing() && !state.ghost) state.selection = null;
  takeTool("select");
}

const tool = (name, key, says) => ({key, says, endsTyping: true, run: () => takeTool(name), isOn: () => state.tool === name});
const turning = (side, key, says) => ({key, says, repeats: true, endsTyping: true, can: () => state.view.neighbours[side], run: () => goToPage(state.view.neighbours[side])});
const leafing = (step, key, says) => ({key, says, needsNoView: true, can: () => state.files.names[state.file + step], run: () => goToFile(state.file + step)});
const answering = (action, key, says) => ({key, says, can: currentDoubt, concerns: () => [state.doubt, state.layout], run: () => answer(action)});
const onLegend = legend => ({can: () => tableOf(pieceInHand()), run: () => editLegend(legend, pieceInHand())});
const hasDoubts = () => state.view.doubts.length;
const areSeveral = () => selected() && String(selected().block) !== String(blockOf(selected().cell));

export const commands = {
  take: answering("take", "A", "Take the doubt's other reading"),
  keep: answering("keep", "K", "Keep the present reading"),
  keepTable: answering("keep-table", "Shift+K", "Keep the whole table as it is"),
  nextDoubt: {key: "N", says: "Next doubt", repeats: true, can: hasDoubts, run: () => stepDoubt(1)},
  previousDoubt: {key: "Shift+N", says: "Previous doubt", repeats: true, can: hasDoubts, run: () => stepDoubt(currentDoubt() ? -1 : 0)},
  showDoubt: {run: () => goToDoubt(currentDoubt())},
  arrows: {key: "Arrows", says: "Select a cell, or with Shift several"},
  editText: {key: "F2", says: "Edit the cell's text; so does Enter", can: selected, run: () => editCell()},
  clear: {key: "Delete", says: "Clear the cells, or remove the picked line", can: () => isLineSelected() || (selected() && !state.edge), run: clear},
  caption: {key: "O", says: "Edit the caption", ...onLegend("caption")},
  notes: {key: "Shift+O", says: "Edit the notes", ...onLegend("notes")},
  merge: {key: "M", says: "Merge the selected cells", can: areSeveral, run: onCells("merge-cells")},
  unmerge: {key: "U", says: "Part a merged cell", can: selected, run: onCells("part-cells")},
  header: {key: "H", says: "End the header with this row; again, before it", can: selected, run: setHeader},
  indent: indenting(1, "I", "Make the rows parts of the row above"),
  outdent: indenting(-1, "Shift+I", "Move the rows out by a level"),
  ...Object.fromEntries(ROLES.map(name => [name, role(name)])),
  nextRole: {key: "W", says: "Make the rows data, sections or totals, in turn", can: rowInHand, run: () => role(nextRole()).run()},
  meaning: {key: "Y", says: "Set the period, unit and scale", can: () => selected() && tableOf(selected().index), run: openMeaningDialog},
  rowLine: tool("rowLine", "R", "Add a row line"),
  columnLine: tool("columnLine", "C", "Add a column line"),
  joinRows: {key: "Shift+R", says: "Join the selected rows, or this and the next", ...joining(1)},
  joinColumns: {key: "Shift+C", says: "Join the selected columns, or this and the next", ...joining(0)},
  edge: {key: "L", says: "Pick a line or side of the cell, to move or remove", endsTyping: true, can: selected, run: nextEdge},
  drawTable: tool("drawTable", "T", "Draw a table"),
  deleteTable: {key: "Alt+Delete", says: "Delete the table from this page", can: canDelete, concerns: () => [state.view?.page, state.layout], run: deleteTable},
  join: {key: "J", says: "Join this piece below the table before", ...onPiece("join-below", "can_join")},
  joinBeside: {key: "Shift+J", says: "Join it beside the table before", ...onPiece("join-beside", "can_join_beside")},
  part: {key: "P", says: "Part this piece from the one before", ...onPiece("part-table", "can_part")},
  enter: {key: "Enter", says: "Place the line or the table", run: enter},
  select: {key: "Escape", says: "Give up, or select nothing", run: escape, isOn: () => state.tool === "select"},
  undo: {key: "Ctrl+Z", says: "Undo", repeats: true, can: () => state.view.can_undo || state.typed.length, run: () => change({action: "undo"})},
  redo: {key: "Ctrl+Shift+Z", says: "Redo", repeats: true, can: () => state.view.can_redo, run: () => change({action: "redo"})},
  previousPage: turning(0, "PageUp", "Previous page"),
  nextPage: turning(1, "PageDown", "Next page"),
  find: {key: "F", says: "Find a table by its title or header", run: openFinder},
  previousTable: {key: ",", says: "Previous table", repeats: true, run: () => stepTable(-1)},
  nextTable: {key: ".", says: "Next table", repeats: true, run: () => stepTable(1)},
  previousFile: leafing(-1, "[", "Previous file of a folder"),
  nextFile: leafing(1, "]", "Next file of a folder"),
  nextOpenFile: {needsNoView: true, can: () => nextOpenFile() !== undefined, run: () => goToFile(nextOpenFile())},
  openAgain: {needsNoView: true, run: () => goToFile(state.file, {again: {password: byId("password")?.value}})},
  setAside: {run: () => change({action: "set-aside"})},
  zoomIn: {key: "+", says: "Zoom in", repeats: true, run: () => zoomBy(ZOOM_STEP)},
  zoomOut: {key: "-", says: "Zoom out", repeats: true, run: () => zoomBy(1 / ZOOM_STEP)},
  turn: {key: "V", says: "Turn the page, for reading", repeats: true, run: turnThePage},
  drawn: {key: "G", says: "Show the cells that the page draws", run: () => byId("show-drawn").click()},
  download: {key: "D", says: "Download", run: () => byId("download-dialog").showModal()},
  template: {key: "S", says: "Save as a template", run: openTemplateDialog},
  help: {key: "?", says: "These keys", needsNoView: true, run: () => byId("help-dialog").showModal()},
};

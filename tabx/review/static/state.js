// What the page knows. The server decides everything about the tables.

import {blockOf, meet, shapeOf} from "./geometry.js";

export const state = {
  files: {names: [], done: new Set(), command: null},
  file: 0,          // the one in view, or being opened
  isOpening: true,
  obstacle: null,   // {problem, is_locked}, in place of a view
  view: null,
  layout: 0,        // rises whenever the cells in view may have been numbered anew
  doubt: null,      // the key of the one in hand
  preview: null,    // {doubt, version, readings, more, problem}
  visited: null,    // the label of the table that was last gone to
  selection: null,  // {piece, anchor, focus}, each a [column, row]
  edge: null,       // {piece, axis, index}, the selected line or side
  tool: "select",
  ghost: null,      // {point, from}: where a line, a side or a new table's corner would go
  typed: [],        // {file, page, layout, edit, place, problem}: texts that are not saved yet
  zoom: 1,
  turns: {},        // by file and page, where the person has turned it
  isHeld: false,    // while a drag or the editor would be upset by a new view
  isTouched: false,
  hasEnded: false,
};

export const changes = new EventTarget();

/** "view" redraws all, "choice" what is selected, and "doubt" also brings the doubt into sight. */
export const announce = kind => changes.dispatchEvent(new Event(kind));

export const pressing = () => state.view.doubts.filter(doubt => doubt.pressing);

export const currentDoubt = () => state.view?.doubts.find(doubt => doubt.key === state.doubt);

export const currentPreview = () => (state.preview?.doubt === state.doubt && state.preview.version === state.view.version ? state.preview : null);

export function show(view, hasOnlyNewTexts = false) {
  const before = state.view;
  if (before?.page !== view.page || before?.file !== view.file) state.selection = state.edge = null;
  if ((before?.version !== view.version || before?.file !== view.file) && !hasOnlyNewTexts) {
    state.edge = null;
    state.layout++;
  }
  state.view = view;
  state.selection &&= fitted(state.selection);
  state.files.done[view.progress.is_done ? "add" : "delete"](view.file);
  if (!currentDoubt()) state.doubt = (pressing().find(doubt => doubt.page === view.page) ?? pressing()[0])?.key;
  announce("view");
}

export function fitted({piece, anchor, focus}) {
  if (!state.view.pieces[piece]) return null;
  const within = slot => slot.map((at, axis) => Math.min(at, shapeOf(state.view.pieces[piece])[axis] - 1));
  return {piece, anchor: within(anchor), focus: within(focus)};
}

/** The first after this one that is not done, or else before it. */
export function nextOpenFile() {
  const open = [...state.files.names.keys()].filter(file => file !== state.file && !state.files.done.has(file));
  return open.find(file => file > state.file) ?? open[0];
}

export const cellAt = (piece, [col, row]) => piece.cells.find(cell => meet(blockOf(cell), [col, row, col + 1, row + 1]));

export const nameOf = (piece, [row, col]) => `${piece}-${row}-${col}`;

export const typedInView = () => state.typed.filter(({page, layout}) => page === state.view.page && layout === state.layout);

/** The selected piece, its cell in focus, and the slots that the selection covers. */
export function selected() {
  if (!state.selection) return null;
  const {piece: index, anchor, focus} = state.selection, piece = state.view.pieces[index];
  const [a, b] = [anchor, focus].map(slot => blockOf(cellAt(piece, slot)));
  const block = a.map((side, i) => (i < 2 ? Math.min : Math.max)(side, b[i]));
  return {index, piece, block, cell: cellAt(piece, focus)};
}

/** The piece that a command about a whole table acts on. */
export function pieceInHand() {
  return state.edge?.piece ?? state.selection?.piece ?? (state.view.pieces.length === 1 ? 0 : null);
}

export const tableOf = piece => state.view.tables.find(table => table.label === state.view.pieces[piece]?.table);

export function select(piece, slot, extend = false) {
  const anchor = extend && state.selection?.piece === piece ? state.selection.anchor : slot;
  Object.assign(state, {selection: {piece, anchor, focus: slot}, edge: null, ghost: null});
  announce("choice");
}

export function selectNamed(name, extend) {
  const [piece, row, col] = name.split("-").map(Number);
  select(piece, [col, row], extend);
}

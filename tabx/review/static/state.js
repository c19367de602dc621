// What the page knows, and its dealings with the server, which decides everything about the tables.

import {toast} from "./dom.js";
import {blockOf, shapeOf} from "./geometry.js";

export const state = {
  files: [],
  view: null,
  doubt: null,      // the key of the one in hand
  selection: null,  // {piece, anchor, focus}, each a [column, row]
  edge: null,       // {piece, axis, index}, the selected line or side
  tool: "select",
  ghost: null,      // {point, from}: where a line, a side or a new table's corner would go
  zoom: 1,
  isHeld: false,    // while a drag or the editor would be upset by a new view
  isTouched: false,
};

export const changes = new EventTarget();

/** "view" redraws all, "choice" what is selected, and "doubt" also brings the doubt into sight. */
export const announce = kind => changes.dispatchEvent(new Event(kind));

const ENDED = "tabx review is no longer running. Your corrections are saved; start it again to go on.";

export async function request(path, content) {
  const options = content && {method: "POST", body: JSON.stringify(content), keepalive: true};
  const response = await fetch(`api/${path}`, options).catch(() => Promise.reject(new Error(ENDED)));
  if (response.status === 403) throw new Error(ENDED);
  if (!response.ok) throw new Error((await response.json().catch(() => ({}))).error ?? response.statusText);
  return response;
}

export const ask = async (path, content) => (await request(path, content)).json();

let waiting = 0, last = Promise.resolve();

/** One thing at a time, so that quick keys each act on what the one before has left. */
export function inTurn(action) {
  const run = async () => {
    try {
      await action();
    } catch (error) {
      toast(error.message, true);
    }
    document.body.ariaBusy = String(--waiting > 0);
  };
  document.body.ariaBusy = "true";
  last = waiting++ ? last.then(run) : run();
}

export const pressing = () => state.view.doubts.filter(doubt => doubt.pressing);

export const currentDoubt = () => state.view.doubts.find(doubt => doubt.key === state.doubt);

export function show(view) {
  const before = state.view;
  if (before?.page !== view.page || before?.file !== view.file) state.selection = state.edge = null;
  state.view = view;
  state.selection &&= fitted(state.selection);
  if (before?.version !== view.version) state.edge = null;
  if (!currentDoubt()) state.doubt = (pressing().find(doubt => doubt.page === view.page) ?? pressing()[0])?.key;
  announce("view");
}

function fitted({piece, anchor, focus}) {
  if (!state.view.pieces[piece]) return null;
  const within = slot => slot.map((at, axis) => Math.min(at, shapeOf(state.view.pieces[piece])[axis] - 1));
  return {piece, anchor: within(anchor), focus: within(focus)};
}

export const refresh = async () => show(await ask(`${state.view.file}/page/${state.view.page}`));

export async function goToPage(page) {
  const view = await ask(`${state.view.file}/page/${page}`);
  state.doubt = view.doubts.find(doubt => doubt.pressing && doubt.page === view.page)?.key ?? state.doubt;
  show(view);
}

export async function goToFile(file) {
  const view = await ask(`${file}/start`);
  Object.assign(state, {doubt: null, isTouched: false});
  show(view);
  announce("doubt");
}

export async function goToDoubt(doubt) {
  Object.assign(state, {doubt: doubt.key, selection: null, edge: null});
  if (doubt.page !== state.view.page) show(await ask(`${state.view.file}/page/${doubt.page}`));
  announce("doubt");
}

export async function change(edit) {
  const {file, page, version} = state.view;
  try {
    const view = await ask(`${file}/change`, {page, version, ...edit});
    show(view);
    toast(view.remark);
  } catch (error) {
    await refresh();
    throw error;
  }
}

export const cellAt = (piece, [col, row]) =>
  piece.cells.find(cell => {
    const [left, top, right, bottom] = blockOf(cell);
    return left <= col && col < right && top <= row && row < bottom;
  });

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
  const used = state.view.pieces.flatMap((piece, index) => (piece.stray ? [] : [index]));
  return state.edge?.piece ?? state.selection?.piece ?? (used.length === 1 ? used[0] : null);
}

export function select(piece, slot, extend = false) {
  const anchor = extend && state.selection?.piece === piece ? state.selection.anchor : slot;
  Object.assign(state, {selection: {piece, anchor, focus: slot}, edge: null, ghost: null});
  announce("choice");
}

export function selectNamed(name, extend) {
  const [piece, row, col] = name.split("-").map(Number);
  select(piece, [col, row], extend);
}

// Typing a cell's text, a caption or notes, in their place.

import {byId} from "./dom.js";
import {blockOf} from "./geometry.js";
import {change, inTurn, selected, state} from "./state.js";

const editor = byId("editor");
const NARROWEST_PX = 220, GAP_PX = 8;
let editing = null;

/** The cell in the table; or on the page, if it is a repeated header or the rest of a row that a page has cut. */
export function elementOf({index, cell: [row, col]}) {
  const query = `[data-cell="${index}-${row}-${col}"]`;
  return byId("tables").querySelector(query) ?? document.querySelector(query);
}

export function openEditor() {
  const chosen = selected();
  if (chosen) open(elementOf(chosen), {action: "set-text", piece: chosen.index, block: blockOf(chosen.cell)}, chosen.cell[4]);
}

/** A piece's "caption" or "notes". */
export function editLegend(legend, piece) {
  const {table, [legend]: text} = state.view.pieces[piece], article = byId("tables").querySelector(`[aria-label="${table}"]`);
  if (article) open(article.querySelector(`[data-legend=${legend}]`) ?? article.firstChild, {action: `set-${legend}`, piece}, text ?? "");
}

function open(element, edit, was) {
  element.scrollIntoView({block: "nearest", inline: "nearest"});
  const {left, top, width} = element.getBoundingClientRect(), wide = Math.max(width, NARROWEST_PX);
  Object.assign(editor.style, {left: `${Math.min(left, innerWidth - wide - GAP_PX)}px`, top: `${top - 3}px`, width: `${wide}px`});
  editing = {edit, was};
  Object.assign(editor, {hidden: false, value: editing.was});
  state.isHeld = true;
  editor.focus();
  editor.select();
}

function close(isKept) {
  if (!editing) return;
  const {edit, was} = editing, text = editor.value;
  editing = null;
  editor.hidden = true;
  state.isHeld = false;
  byId("tables").focus({preventScroll: true});
  if (isKept && text !== was) inTurn(() => change({...edit, text}));
}

editor.addEventListener("keydown", event => {
  if (event.isComposing || !["Enter", "Tab", "Escape"].includes(event.key)) return;
  event.preventDefault();
  close(event.key !== "Escape");
});
editor.addEventListener("blur", () => close(true));
addEventListener("pagehide", () => close(true));

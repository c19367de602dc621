// Typing a cell's text, a caption or notes, in their place.

import {byId} from "../dom.js";
import {elementOf, legendOf} from "../drawing/panel.js";
import {blockOf, meet} from "../geometry.js";
import {inTurn, saveText} from "../server.js";
import {announce, changes, nameOf, selected, state, tableOf, typedInView} from "../state.js";
import {DIRECTIONS, moveSelection} from "./selecting.js";

const editor = byId("editor");
const NARROWEST_PX = 220, GAP_PX = 8;
let editing = null;

const here = () => ({file: state.file, page: state.view?.page, layout: state.layout});

function selectedText(block) {
  const chosen = selected();
  if (!chosen) return null;
  const own = blockOf(chosen.cell), edit = {action: "set-text", piece: chosen.index, block: block ?? own};
  const typed = typedInView().findLast(({edit}) => edit.piece === chosen.index && edit.block && meet(edit.block, own));
  const place = `${state.view.page} ${nameOf(chosen.index, chosen.cell)}`;
  return {...here(), edit, place, was: typed?.edit.text ?? chosen.cell[4], element: () => elementOf(chosen)};
}

/** Typed over, the cell's text is replaced by the key that is being pressed. */
export const editCell = (isTypedOver = false) => open(selectedText, isTypedOver);

export function clearCells() {
  const target = selectedText(selected().block);
  saveText({...target, edit: {...target.edit, text: ""}});
}

/** The "caption" or the "notes" of the piece's table. */
export const editLegend = (legend, piece) =>
  open(() => {
    const table = tableOf(piece), edit = {action: `set-${legend}`, piece};
    const typed = typedInView().findLast(other => other.edit.action === edit.action && tableOf(other.edit.piece) === table);
    const was = typed?.edit.text ?? table?.[legend] ?? "";
    return table && {...here(), edit, place: `${table.label} ${legend}`, was, element: () => legendOf(piece, legend)};
  });

/** The editor takes the keys at once. Which text it is for is known only when the commands before it have run. */
function open(findTarget, isTypedOver = false) {
  if (editing) return;
  const own = (editing = {target: null, isTypedOver, isChanged: false});
  Object.assign(editor, {hidden: false, value: ""});
  state.isHeld = true;
  editor.focus({preventScroll: true});
  inTurn(() => {
    own.target = findTarget();
    if (editing !== own || !own.target) return;
    own.target.element()?.scrollIntoView({block: "nearest", inline: "nearest"});
    placeEditor();
    if (isTypedOver || own.isChanged) return;
    editor.value = own.target.was;
    editor.select();
  });
}

function placeEditor() {
  const box = editing?.target?.element()?.getBoundingClientRect(), wide = Math.max(box?.width, NARROWEST_PX);
  if (box) Object.assign(editor.style, {left: `${Math.min(box.left, innerWidth - wide - GAP_PX)}px`, top: `${box.top - 3}px`, width: `${wide}px`});
}

function close(isKept, direction) {
  if (!editing) return;
  const own = editing, text = editor.value;
  editing = null;
  editor.hidden = true;
  state.isHeld = false;
  byId("tables").focus({preventScroll: true});
  inTurn(() => {
    const {target} = own;
    if (isKept && own.isChanged && !target) {
      state.typed.push({edit: {text}, problem: "No cell was selected any more."});
      announce("saving");
    } else if (isKept && own.isChanged && text !== target.was) saveText({...target, edit: {...target.edit, text}});
    if (direction && target?.edit.block && state.selection) moveSelection(direction, {staysInPiece: true});
  });
}

/** As in a spreadsheet: Enter goes down and Tab to the right, and the arrows leave a cell that was typed over. */
editor.addEventListener("keydown", event => {
  const step = event.shiftKey ? -1 : 1, ways = {Enter: [0, step], Tab: [step, 0], ...(editing?.isTypedOver && DIRECTIONS)};
  if (event.isComposing || !(event.key === "Escape" || ways[event.key])) return;
  event.preventDefault();
  event.stopPropagation();
  close(event.key !== "Escape", ways[event.key]);
});
editor.addEventListener("input", () => editing && (editing.isChanged = true));
editor.addEventListener("blur", () => close(true));
addEventListener("pagehide", () => close(true));
byId("tables").addEventListener("scroll", placeEditor);
changes.addEventListener("drawn", placeEditor);

// Moving the selection with the keys.

import {elementOf} from "../drawing/panel.js";
import {bringIntoSight} from "../drawing/viewer.js";
import {blockOf, boxOf, outlineOf, shapeOf} from "../geometry.js";
import {currentDoubt, select, selected, selectNamed, state} from "../state.js";

export const DIRECTIONS = {ArrowLeft: [-1, 0], ArrowUp: [0, -1], ArrowRight: [1, 0], ArrowDown: [0, 1]};

/** Past a piece's top or foot, the selection goes on in the piece before or after it. */
export function moveSelection(direction, {shiftKey, staysInPiece}) {
  const {pieces} = state.view, chosen = selected();
  if (!pieces.length) return;
  if (chosen) {
    const block = blockOf(chosen.cell), shape = shapeOf(chosen.piece), next = chosen.index + direction[1];
    const slot = state.selection.focus.map((at, axis) => [block[axis] - 1, at, block[axis + 2]][direction[axis] + 1]);
    if (slot.every((at, axis) => at >= 0 && at < shape[axis])) select(chosen.index, slot, shiftKey);
    else if (direction[1] && pieces[next] && !shiftKey && !staysInPiece) select(next, [0, direction[1] > 0 ? 0 : shapeOf(pieces[next])[1] - 1]);
  } else selectNamed(currentDoubt()?.cells?.[0] ?? "0-0-0");
  const now = selected(), outline = outlineOf(now.piece, blockOf(now.cell));
  elementOf(now).scrollIntoView({block: "nearest", inline: "nearest"});
  bringIntoSight(boxOf(outline[0], outline[outline.length / 2]));
}

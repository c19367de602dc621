// The keyboard. While a cell is selected, what is typed is its text, and a command's key needs Alt.

import {byId} from "../dom.js";
import {inTurn} from "../server.js";
import {changes, state} from "../state.js";
import {canRun, commands, run} from "./commands.js";
import {editCell} from "./editor.js";
import {isPlacing, nudge} from "./placing.js";
import {DIRECTIONS, moveSelection} from "./selecting.js";

const SAME_KEYS = {Backspace: "Delete", "Alt+Backspace": "Alt+Delete", "Ctrl+Y": "Ctrl+Shift+Z", "=": "+"};
const SIGNS = {Comma: ",", Period: ".", BracketLeft: "[", BracketRight: "]", Minus: "-", Equal: "+", Slash: "?"};
const COMPOSING = ["Dead", "Process"];

/** Set by a key that will select or deselect once the commands before it have run. */
let willTakeText = null;

export const takesText = () => willTakeText ?? (Boolean(state.selection) && !isPlacing());

export const isCharacter = key => [...key.replace("Shift+", "")].length === 1;

/** On a Mac, and with another alphabet, a key with Alt gives some other character; its place then names it. */
function keyOf({key, code, ctrlKey, metaKey, altKey, shiftKey}) {
  if (/[^ -~]|^Dead$/.test(key)) key = SIGNS[code] ?? code.replace(/^Key/, "");
  const isLetter = /^[a-z]$/i.test(key);
  const held = [(ctrlKey || metaKey) && "Ctrl", altKey && key.length > 1 && "Alt", isLetter && shiftKey && "Shift"];
  const name = [...held.filter(Boolean), isLetter ? key.toUpperCase() : key].join("+");
  return SAME_KEYS[name] ?? name;
}

/** AltGr comes as Ctrl and Alt together. A Mac types with Alt alone, where that is no command. */
function isText({key, ctrlKey, metaKey, altKey}, isCommand) {
  const isPlain = ctrlKey === altKey || (altKey && !isCommand && /[^ -~]/.test(key));
  return (isCharacter(key) || COMPOSING.includes(key)) && !metaKey && isPlain;
}

function onKey(event) {
  const {target, key, altKey} = event;
  if (target.matches("input:not([type=checkbox]), select") || document.querySelector("dialog[open]")) return;
  if (["Enter", " "].includes(key) && target.matches("button, input")) return;
  const name = Object.keys(commands).find(name => commands[name].key === keyOf(event));
  if (state.view && takesText() && isText(event, Boolean(name))) return editCell(true);
  const direction = state.view && !altKey && DIRECTIONS[key];
  if (!name && !direction) return;
  event.preventDefault();
  if (target.matches("button")) byId("tables").focus({preventScroll: true});
  if (["enter", "editText"].includes(name) && takesText()) return editCell();
  if (direction && !isPlacing() && state.view.pieces.length) willTakeText ??= true;
  if ((commands[name]?.endsTyping || (name === "select" && takesText())) && canRun(name)) willTakeText = false;
  if (name) run(name, {isRepeat: event.repeat});
  else inTurn(() => state.view && (isPlacing() ? nudge : moveSelection)(direction, event));
  if (document.body.ariaBusy !== "true") willTakeText = null;
}

export function listenToTheKeys() {
  document.addEventListener("keydown", onKey);
  changes.addEventListener("idle", () => (willTakeText = null));
  addEventListener("pointerdown", () => (willTakeText = null), true);
}

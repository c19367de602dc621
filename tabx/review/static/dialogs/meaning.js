// Correcting the period, unit and scale of some columns, some rows or a whole table.

import {byId} from "../dom.js";
import {elementOf} from "../drawing/panel.js";
import {change, inTurn} from "../server.js";
import {selected} from "../state.js";

const KEYS = ["period", "unit", "scale"], form = byId("meaning-form");

export function openMeaningDialog() {
  const {dataset} = elementOf(selected());
  form.reset();
  for (const key of KEYS) form[key].value = form[key].dataset.was = dataset[key] ?? "";
  byId("meaning-problem").hidden = true;
  byId("meaning-dialog").showModal();
}

/** Only what was changed is stated, so that a table's scale can be set without giving all its columns one period. */
async function save() {
  const changed = KEYS.filter(key => form[key].value !== form[key].dataset.was), {index, block} = selected();
  const stated = Object.fromEntries(changed.map(key => [key, form[key].value]));
  try {
    if (changed.length) await change({action: "state", piece: index, block, of: form.of.value, stated});
    byId("meaning-dialog").close();
  } catch (error) {
    Object.assign(byId("meaning-problem"), {textContent: error.message, hidden: false});
  }
}

export function listenToTheMeaningDialog() {
  form.addEventListener("submit", event => {
    event.preventDefault();
    inTurn(save);
  });
}

// The list of the document's tables, with a search.

import {byId, html} from "../dom.js";
import {goToTable} from "../input/going.js";
import {ask, inTurn} from "../server.js";
import {state} from "../state.js";

const dialog = byId("find-dialog"), search = byId("find-text");
let tables = [], found = [], at = 0;

const folded = text => text.normalize("NFKD").replace(/\p{M}/gu, "").toLowerCase();

/** It opens before the list has come, so that what is typed meanwhile is not taken for commands. */
export async function openFinder() {
  [tables, search.value] = [null, ""];
  drawList(0);
  dialog.showModal();
  tables = await ask(`${state.file}/tables`);
  drawList(search.value ? 0 : Math.max(0, tables.findLastIndex(table => table.page <= state.view.page)));
}

function drawList(chosen) {
  const words = folded(search.value).split(/\s+/), {read, of} = state.view.progress;
  const has = (...texts) => words.every(word => folded(texts.join(" ")).includes(word));
  const byTitle = tables?.filter(table => has(table.title, table.label)) ?? [];
  found = [...new Set([...byTitle, ...(tables?.filter(table => has(table.title, table.header)) ?? [])])];
  at = Math.max(0, Math.min(chosen, found.length - 1));
  byId("find-list").replaceChildren(...found.map(entry));
  byId("find-list").children[at]?.scrollIntoView({block: "nearest"});
  const count = tables ? `${found.length} of ${tables.length}` : "…";
  byId("find-count").textContent = read < of ? `${count}, in the pages read so far` : count;
}

const entry = (table, i) =>
  html(
    "li",
    {role: "option", "aria-selected": String(i === at), "data-found": i, class: "bar"},
    html("span", {dir: "auto", class: table.title ? "title" : "title faint"}, table.title ?? (table.header || table.label)),
    table.doubtful && html("span", {class: "tag doubtful"}, "doubtful"),
    html("span", {class: "faint"}, `${table.size} · ${table.pages}`),
  );

function choose(index) {
  dialog.close();
  byId("tables").focus({preventScroll: true});
  inTurn(() => found[index ?? at] && goToTable(found[index ?? at]));
}

export function listenToTheFinder() {
  search.addEventListener("input", () => drawList(0));
  search.addEventListener("keydown", event => {
    const step = {ArrowDown: 1, ArrowUp: -1}[event.key];
    if (!step && event.key !== "Enter") return;
    event.preventDefault();
    event.stopPropagation();
    step ? drawList(at + step) : choose();
  });
  byId("find-list").addEventListener("click", ({target}) => target.closest("li") && choose(Number(target.closest("li").dataset.found)));
}

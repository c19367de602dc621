// Going to a file, a page, a table or a doubt; and back to the same place after a reload.

import {byId, toast} from "../dom.js";
import {bringIntoSight} from "../drawing/viewer.js";
import {ask} from "../server.js";
import {announce, fitted, show, state} from "../state.js";

const PANES = ["viewer", "tables"];

/** With `again`, such as {password}, the file is opened anew. */
export async function goToFile(file, {page, again} = {}) {
  const blank = {view: null, obstacle: null, doubt: null, preview: null, selection: null, edge: null, ghost: null};
  Object.assign(state, blank, {file, isOpening: true, isTouched: Boolean(page)});
  announce("view");
  const view = await ask(`${file}/start${page ? `/${page}` : ""}`, again).catch(({message}) => ({problem: message}));
  Object.assign(state, {isOpening: false, obstacle: view.problem ? view : null});
  if (state.obstacle) return announce("view");
  show(view);
  announce("doubt");
}

export async function goToPage(page) {
  const view = await ask(`${state.file}/page/${page}`);
  state.doubt = view.doubts.find(doubt => doubt.pressing && doubt.page === view.page)?.key ?? state.doubt;
  show(view);
}

export async function goToDoubt(doubt) {
  Object.assign(state, {doubt: doubt.key, selection: null, edge: null});
  if (doubt.page !== state.view.page) show(await ask(`${state.file}/page/${doubt.page}`));
  announce("doubt");
}

export async function goToTable({label, page, box}) {
  if (page !== state.view.page) await goToPage(page);
  Object.assign(state, {selection: null, edge: null, visited: label});
  announce("choice");
  byId("tables").querySelector(`[aria-label="${label}"]`)?.scrollIntoView({block: "start"});
  bringIntoSight(box);
}

/** From the table that is selected or was last gone to, or else from the page. */
export async function stepTable(step) {
  const tables = await ask(`${state.file}/tables`), {page, pieces, progress} = state.view;
  const here = state.view.tables.map(table => table.label);
  const label = [pieces[state.selection?.piece]?.table, state.visited, here[0]].find(own => here.includes(own));
  const at = tables.findIndex(table => table.label === label);
  const next = at >= 0 ? tables[at + step] : step > 0 ? tables.find(table => table.page > page) : tables.findLast(table => table.page < page);
  if (next) return goToTable(next);
  toast(progress.read < progress.of ? "No further table in the pages read so far." : `There is no table ${step > 0 ? "after" : "before"} this.`);
}

export function rememberThePlace() {
  const {file, view, doubt, selection, zoom, turns} = state;
  const scrolls = PANES.map(id => [byId(id).scrollLeft, byId(id).scrollTop]);
  sessionStorage.setItem(location.pathname, JSON.stringify({file, page: view?.page, doubt, selection, zoom, turns, scrolls}));
}

export async function goToThePlace() {
  announce("view");
  const files = await ask("files");
  state.files = {...files, done: new Set(files.done)};
  const place = JSON.parse(sessionStorage.getItem(location.pathname));
  if (!place) return goToFile(0);
  Object.assign(state, {zoom: place.zoom, turns: place.turns});
  await goToFile(place.file, {page: place.page});
  if (!state.view) return;
  Object.assign(state, {doubt: place.doubt, selection: place.selection && fitted(place.selection)});
  show(state.view);
  PANES.forEach((id, i) => byId(id).scrollTo(...place.scrolls[i]));
}

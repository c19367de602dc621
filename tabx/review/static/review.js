// Starts the page, and keeps it in step with the state.

import {listenToTheFinder} from "./dialogs/finder.js";
import {listenToTheMeaningDialog} from "./dialogs/meaning.js";
import {listenToDialogs} from "./dialogs/saving.js";
import {byId} from "./dom.js";
import {drawAlerts, drawBars, drawButtons, drawProgress, listKeys} from "./drawing/bars.js";
import {drawCard} from "./drawing/card.js";
import {drawSelection, drawTables} from "./drawing/panel.js";
import {drawMarks, drawViewer, showDoubt} from "./drawing/viewer.js";
import {run} from "./input/commands.js";
import {goToFile, goToPage, goToThePlace, rememberThePlace} from "./input/going.js";
import {listenToTheKeys} from "./input/keys.js";
import {listenToTheMouse} from "./input/mouse.js";
import {ask, fetchPreview, inTurn, isBusy, refresh} from "./server.js";
import {announce, changes, currentDoubt, currentPreview, show, state} from "./state.js";

const POLL_MS = 150, SETTLED_POLL_MS = 1000;
let drawnPage = null, polledAt = 0;

function drawChoice() {
  if (state.view) [drawMarks, drawSelection].forEach(draw => draw());
  drawButtons();
}

function drawView() {
  const page = state.view && `${state.file}-${state.view.page}`, isNewPage = page !== drawnPage;
  drawnPage = page;
  for (const draw of [drawBars, drawAlerts, drawViewer, drawTables, drawDoubt]) draw();
  if (isNewPage && page) {
    byId("tables").scrollTo(0, 0);
    bringDoubtIntoSight();
  }
  announce("drawn");
}

function doubtWithoutPreview() {
  const doubt = currentDoubt();
  return doubt?.other && doubt.page === state.view.page && !currentPreview() && !state.typed.length ? doubt : null;
}

function drawDoubt() {
  drawCard();
  drawChoice();
  if (!doubtWithoutPreview()) return;
  inTurn(async () => {
    if (!doubtWithoutPreview()) return;
    await fetchPreview(doubtWithoutPreview());
    drawDoubt();
    if (!state.selection) bringAskedIntoSight();
    announce("drawn");
  });
}

function bringAskedIntoSight() {
  const first = byId("tables").querySelector(".asked"), pane = byId("tables").getBoundingClientRect();
  const box = first?.getBoundingClientRect();
  if (box && (box.top < pane.top || box.bottom > pane.bottom - 2 * box.height)) first.scrollIntoView({block: "center"});
  first?.scrollIntoView({block: "nearest", inline: "nearest"});
}

const bringDoubtIntoSight = () => [showDoubt, bringAskedIntoSight].forEach(bring => bring());

/** Until the person does something, the page goes to the first doubt that is found. */
async function catchUp(file) {
  if (state.view?.file !== file) return;
  if (state.isTouched || currentDoubt()) return refresh();
  show(await ask(`${file}/page`));
  announce("doubt");
}

/** For pages that have been read meanwhile, a change from elsewhere, a document that is gone, or the server's end. */
async function poll() {
  const {view} = state, isDue = view && (!view.progress.settled || (performance.now() - polledAt > SETTLED_POLL_MS && !document.hidden));
  if (isDue && !state.isHeld && !isBusy()) {
    const progress = await ask(`${view.file}/progress`).catch(() => view.progress);
    const isNew = ["settled", "stamp", "lost"].some(key => String(progress[key]) !== String(view.progress[key]));
    polledAt = performance.now();
    if (view === state.view) drawProgress(progress);
    if (view === state.view && isNew && !state.isHeld) inTurn(() => catchUp(view.file));
  }
  setTimeout(poll, POLL_MS);
}

function listen() {
  changes.addEventListener("view", drawView);
  changes.addEventListener("choice", drawChoice);
  changes.addEventListener("saving", () => [drawBars, drawAlerts].forEach(draw => draw()));
  changes.addEventListener("doubt", () => [drawDoubt, bringDoubtIntoSight].forEach(draw => draw()));
  for (const kind of ["keydown", "pointerdown", "wheel"]) addEventListener(kind, () => (state.isTouched = true), true);
  addEventListener("pagehide", rememberThePlace);
  addEventListener("beforeunload", event => state.typed.length && event.preventDefault());
  document.addEventListener("click", ({target, detail}) => {
    const button = target.closest("[data-command]");
    if (!button) return;
    if (detail) button.blur();
    run(button.dataset.command, {piece: button.dataset.piece && Number(button.dataset.piece), isRepeat: detail > 1});
  });
  byId("page").addEventListener("change", ({target}) => {
    const page = parseInt(target.value);
    target.blur();
    inTurn(() => state.view && goToPage(page > 0 ? page : state.view.page));
  });
  byId("files").addEventListener("change", ({target}) => {
    const file = Number(target.value);
    target.blur();
    inTurn(() => goToFile(file));
  });
  for (const start of [listenToTheKeys, listenToTheMouse, listenToDialogs, listenToTheFinder, listenToTheMeaningDialog]) start();
}

listKeys();
listen();
inTurn(goToThePlace);
poll();

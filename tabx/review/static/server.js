// The page's dealings with the server, one at a time.

import {toast} from "./dom.js";
import {announce, show, state} from "./state.js";

const ENDED = "tabx review is no longer running.";
let waiting = 0, last = Promise.resolve(), saves = 0, saving = Promise.resolve();

async function send(path, content) {
  const options = content && {method: "POST", body: JSON.stringify(content), keepalive: true};
  const response = await fetch(`api/${path}`, options).catch(() => null), hasEnded = !response || response.status === 403;
  if (hasEnded !== state.hasEnded) {
    state.hasEnded = hasEnded;
    announce("saving");
  }
  if (hasEnded) throw new Error(ENDED);
  if (!response.ok) throw new Error((await response.json().catch(() => ({}))).error ?? response.statusText);
  return response;
}

/** After the texts that are being saved. */
export const request = (path, content) => saving.then(() => send(path, content));

export const ask = async (path, content) => (await request(path, content)).json();

export const isBusy = () => waiting + saves > 0;

function noteWaiting() {
  document.body.ariaBusy = String(isBusy());
  if (!waiting) announce("idle");
}

/** One thing at a time, so that quick keys each act on what the one before has left. */
export function inTurn(action) {
  const run = async () => {
    try {
      await action();
    } catch (error) {
      toast(error.message, true);
    }
    waiting--;
    noteWaiting();
  };
  const isFirst = !waiting++;
  noteWaiting();
  last = isFirst ? run() : last.then(run);
}

export const refresh = async () => show(await ask(`${state.file}/page/${state.view.page}`));

export async function change(edit) {
  await saving;
  const {file, page, version} = state.view;
  try {
    const view = await ask(`${file}/change`, {page, version, ...edit});
    show(view);
    toast(view.remark);
  } catch (error) {
    await refresh().catch(() => {});
    throw new Error(`Not saved: ${error.message}`);
  }
}

/** A text moves no cell, so it shows at once and the person goes on while it is saved. If that fails, it is kept. */
export function saveText(typed) {
  const isSuperseded = other => other.problem && other.layout === typed.layout && other.place === typed.place;
  state.typed = [...state.typed.filter(other => other !== typed && !isSuperseded(other)), typed];
  typed.problem = null;
  saves++;
  saving = saving.then(async () => {
    try {
      if (typed.layout !== state.layout) throw new Error("The table has changed since it was typed.");
      const response = await send(`${typed.file}/change`, {page: typed.page, version: state.view.version, ...typed.edit});
      const view = await response.json();
      state.typed = state.typed.filter(other => other !== typed);
      show(view, true);
    } catch (error) {
      typed.problem = error.message;
      announce("view");
    }
    saves--;
    noteWaiting();
  });
  noteWaiting();
  announce("view");
}

/** What the doubt's other reading would give is worked out when the doubt comes to hand. */
export async function fetchPreview(doubt) {
  await saving;
  const {file, page, version} = state.view;
  const preview = await ask(`${file}/preview`, {page, version, doubt: doubt.key}).catch(({message}) => ({problem: message}));
  state.preview = {...preview, doubt: doubt.key, version};
}

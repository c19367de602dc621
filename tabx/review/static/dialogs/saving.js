// Downloading, and saving a template.

import {byId, html, toast} from "../dom.js";
import {ask, inTurn, request} from "../server.js";
import {state, tableOf} from "../state.js";

const KEEP_DOWNLOAD_MS = 60_000;
let mayReplace = null;

async function download(kind) {
  byId("download-dialog").close();
  if (!state.view.progress.settled) toast("Reading the remaining pages…");
  const response = await request(`${state.view.file}/download/${kind}`);
  const name = decodeURIComponent(response.headers.get("Content-Disposition").split("''").pop());
  const href = URL.createObjectURL(await response.blob());
  html("a", {href, download: name}).click();
  setTimeout(() => URL.revokeObjectURL(href), KEEP_DOWNLOAD_MS);
  toast(`Downloaded ${name}`);
}

/** One table is ticked: the selected one, or else the largest. */
export async function openTemplateDialog() {
  const tables = await ask(`${state.view.file}/template`);
  if (!tables.length) throw new Error("A template needs a table. Draw one first.");
  const largest = tables.toSorted((a, b) => b.cells - a.cells)[0];
  const ticked = tableOf(state.selection?.piece)?.label ?? largest?.label;
  byId("template-tables").replaceChildren(
    ...tables.map(({label, header, size}) =>
      html(
        "label",
        {},
        html("input", {type: "checkbox", value: label, checked: label === ticked}),
        html("b", {}, label),
        html("span", {dir: "auto"}, header),
        html("span", {class: "faint push"}, size),
      ),
    ),
  );
  sayOfTheTemplate("");
  byId("template-form").hidden = false;
  byId("template-done").hidden = true;
  byId("template-dialog").showModal();
  byId("template-name").setSelectionRange(0, byId("template-name").value.replace(/\.json$/, "").length);
}

function sayOfTheTemplate(problem, nameToReplace = null) {
  Object.assign(byId("template-problem"), {textContent: problem, hidden: !problem});
  mayReplace = nameToReplace;
  byId("template-save").textContent = mayReplace ? "Replace" : "Save";
}

async function saveTemplate() {
  const name = byId("template-name").value;
  const tables = [...byId("template-tables").querySelectorAll(":checked")].map(box => box.value);
  if (!tables.length) return sayOfTheTemplate("Choose at least one table.");
  const saved = await ask(`${state.view.file}/template`, {name, tables, replace: mayReplace === name}).catch(error => ({error}));
  if (saved.error) return sayOfTheTemplate(saved.error.message);
  if (saved.exists) return sayOfTheTemplate(`There is a template called ${saved.exists} already.`, name);
  byId("template-path").textContent = saved.path;
  byId("template-command").textContent = saved.command;
  byId("template-caveats").replaceChildren(...saved.caveats.map(caveat => html("p", {class: "notice"}, caveat)));
  byId("template-form").hidden = true;
  byId("template-done").hidden = false;
  byId("template-done").querySelector("button").focus();
}

export function listenToDialogs() {
  document.addEventListener("click", ({target, detail}) => {
    const kind = target.closest("[data-download]")?.dataset.download;
    if (kind && detail < 2) inTurn(() => download(kind));
    if (target.dataset.tick) for (const box of byId("template-tables").querySelectorAll(":enabled")) box.checked = target.dataset.tick === "all";
    if (target.closest("[data-close]")) target.closest("dialog").close();
  });
  byId("template-form").addEventListener("submit", event => {
    event.preventDefault();
    inTurn(saveTemplate);
  });
  byId("template-name").addEventListener("input", () => sayOfTheTemplate(""));
}

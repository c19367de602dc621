// Elements. Texts are only ever set as text; the server escapes the markup that it sends.

export const byId = id => document.getElementById(id);

function filled(element, attributes, children) {
  for (const [name, value] of Object.entries(attributes))
    if (value !== false && value != null) element.setAttribute(name, value === true ? "" : value);
  element.append(...children.flat().filter(child => child || child === 0));
  return element;
}

export const html = (tag, attributes = {}, ...children) => filled(document.createElement(tag), attributes, children);

export const svg = (tag, attributes = {}, ...children) =>
  filled(document.createElementNS("http://www.w3.org/2000/svg", tag), attributes, children);

export const counted = (count, noun) => `${count} ${noun}${count === 1 ? "" : "s"}`;

const SHOWN_MS = 3500, FAILURE_SHOWN_MS = 8000;
let hiding;

export function toast(text, isFailure = false) {
  const element = byId("toast");
  Object.assign(element, {textContent: text, hidden: !text, className: isFailure ? "failure" : ""});
  clearTimeout(hiding);
  hiding = setTimeout(() => (element.hidden = true), isFailure ? FAILURE_SHOWN_MS : SHOWN_MS);
}

// The buttons on a chart, and saving it with its caption.

import { wrapped } from "./figures.js";

const SVG = "http://www.w3.org/2000/svg";
export const PRINT_FONT = "Helvetica, Arial, sans-serif";
const CAPTION_SIZE = 12;
const EDGE = 12;

// `buttons` maps each one's text to its hint, what it does, and whether it is rarely needed.
export function addToolbar(chart, buttons) {
  const toolbar = chart.appendChild(document.createElement("div"));
  toolbar.className = "tsrs-toolbar";
  const made = Object.entries(buttons).map(([textContent, [title, onclick, isRare]]) => {
    const button = toolbar.appendChild(document.createElement("button"));
    const className = isRare ? "rare" : "";
    return [textContent, Object.assign(button, { textContent, title, onclick, className })];
  });
  return Object.fromEntries(made);
}

export function showPin(button, isPinned, canBePinned) {
  button.hidden = !isPinned && !canBePinned;
  button.textContent = isPinned ? "Unpin" : "Pin";
  button.ariaPressed = isPinned;
}

// A saved figure cannot be clicked.
export const withoutHints = (text) => text.replace(/ \(click to [a-z ]+\)/g, "");

// The picture on white paper, above its caption.
export function captioned(picture, caption) {
  const [width, height] = ["width", "height"].map((name) => Number(picture.getAttribute(name)));
  const lines = wrapped(caption, width - 8, `${CAPTION_SIZE}px ${PRINT_FONT}`);
  const size = { width: width + 2 * EDGE, height: height + 2 * EDGE + 8 + 16 * lines.length };
  const page = document.createElementNS(SVG, "svg");
  const set = (target, attributes) => {
    Object.entries(attributes).forEach(([name, value]) => target.setAttribute(name, value));
    return target;
  };
  const add = (name, attributes, textContent = "") =>
    Object.assign(set(page.appendChild(document.createElementNS(SVG, name)), attributes), { textContent });
  set(page, { ...size, viewBox: `0 0 ${size.width} ${size.height}` });
  // As in charts.css.
  const halo = { "paint-order": "stroke", stroke: "white", "stroke-linejoin": "round", "stroke-width": 4 };
  if (!picture.querySelector(".hm")) picture.querySelectorAll(".annotation-text").forEach((each) => set(each, halo));
  add("desc", {}, caption);
  add("rect", { ...size, fill: "white" });
  add("g", { transform: `translate(${EDGE} ${EDGE})` }).append(...picture.childNodes);
  page.setAttribute("font-family", PRINT_FONT);
  lines.forEach((line, place) => {
    const y = height + EDGE + 18 + 16 * place;
    add("text", { x: EDGE + 2, y, "font-size": CAPTION_SIZE, fill: "#4b5260" }, `${line} `);
  });
  // XML has no way to write these, which a column's name may hold.
  const text = new XMLSerializer().serializeToString(page).replace(/[\0-\x08\v\f\x0e-\x1f]/g, " ");
  return new Blob([text], { type: "image/svg+xml" });
}

export async function asPng(svg) {
  const image = Object.assign(new Image(), { src: URL.createObjectURL(svg) });
  await image.decode();
  const canvas = new OffscreenCanvas(2 * image.width, 2 * image.height);
  canvas.getContext("2d").drawImage(image, 0, 0, canvas.width, canvas.height);
  URL.revokeObjectURL(image.src);
  return canvas.convertToBlob();
}

export function saveAs(name, blob) {
  const href = URL.createObjectURL(blob);
  Object.assign(document.createElement("a"), { href, download: name }).click();
  setTimeout(() => URL.revokeObjectURL(href), 60_000);
}

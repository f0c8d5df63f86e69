// A handout's slider, its figures and its answer. `handout.py` writes the content.

import { colored, fit, isDark } from "./figures.js";
import { inWords, nearest, unpacked, withBold } from "./frames.js";
import { addPin, canPin } from "./pin.js";
import { sketch } from "./sketch.js";
import { PRINT_FONT, addToolbar, captioned, saveAs, showPin, withoutHints } from "./toolbar.js";

const REPLAY_MS = 5000;

const byId = (id) => document.getElementById(id);
const content = JSON.parse(byId("content").textContent);
const charts = [...document.querySelectorAll(".tsrs-chart")];
const slider = byId("slider");

// The slider stands at a frame's `place`: its value, or for a word its rank.
const controls = content.controls.map(({ title, words, pack, isReplayed }) => {
  const placeOf = ({ value }) => (words.length ? words.indexOf(value) : value);
  const frames = unpacked(pack).map((frame) => ({ ...frame, place: placeOf(frame) }));
  return { title, isReplayed, first: frames[0], frames: frames.sort((a, b) => a.place - b.place) };
});
let control;
let current;
let replaying;
let isHeldBack = content.showFirst !== null;

function make(name, className, ...children) {
  const made = Object.assign(document.createElement(name), { className });
  made.append(...children);
  return made;
}

function sketched(chart, forPrint) {
  const style = getComputedStyle(chart);
  const background = forPrint ? "#ffffff" : style.getPropertyValue("--paper");
  const read = (text) => colored(withoutHints(text), content, !forPrint && isDark(chart), background);
  const figure = read(current.figure(chart.dataset.name));
  const [width, family] = [chart.offsetWidth, forPrint ? PRINT_FONT : style.fontFamily];
  if (chart.pinned) addPin(figure, { ...chart.pinned, figure: read(chart.pinned.text) }, width, family);
  fit(figure.layout, width, chart.offsetHeight, family);
  showPin(chart.buttons.Pin, Boolean(chart.pinned), canPin(figure));
  return sketch(figure);
}

function drawChart(chart) {
  const { name } = chart.dataset;
  const isCovered = isHeldBack && !content.showFirst.includes(name);
  const isShown = !isCovered && Boolean(current.figure(name));
  chart.classList.toggle("covered", isCovered);
  chart.buttons.SVG.parentElement.hidden = !isShown;
  chart.cover.textContent = isCovered ? "Predict first: this picture would give the answer away." : "";
  chart.overlay.replaceChildren(...(isShown ? [sketched(chart, false)] : []));
}

function wordsOf({ sentence, remarks, warnings, table }) {
  const row = (cells, place) => make("tr", "", ...cells.map((cell) => make(place ? "td" : "th", "", cell)));
  return [
    ...[sentence, ...remarks].map((each) => make("p", "", ...withBold(each, content.name))),
    ...warnings.map((warning) => make("p", "warning", warning)),
    make("div", "wide", make("table", "", ...table.map(row))),
  ];
}

function showFrame(frame = current) {
  current = frame;
  slider.value = frame.place;
  byId("value").textContent = slider.ariaValueText = inWords(frame.value);
  byId("commit").hidden = !isHeldBack;
  byId("words").replaceChildren(...(isHeldBack ? [] : wordsOf(frame)));
  byId("caption").textContent = frame.caption;
  byId("answer").replaceChildren(...frame.answer.map((part, place) => (place % 2 ? make("b", "", part) : part)));
  byId("play").hidden = isHeldBack || !control.isReplayed;
  charts.forEach(drawChart);
}

// Frames vary one setting at a time, so the others go back to where the handout opened.
function choose(place) {
  clearInterval(replaying);
  const { frames, title, first } = (control = controls[place]);
  const isWhole = frames.every((frame) => Number.isInteger(frame.place));
  Object.assign(slider, { min: frames[0].place, max: frames.at(-1).place, step: isWhole ? 1 : "any" });
  byId("title").textContent = slider.ariaLabel = title;
  showFrame(first);
}

function replay() {
  const [{ frames }, started] = [control, performance.now()];
  clearInterval(replaying);
  replaying = setInterval(() => {
    const share = Math.min((performance.now() - started) / REPLAY_MS, 1);
    showFrame(frames[Math.round(share * (frames.length - 1))]);
    if (share === 1) clearInterval(replaying);
  }, REPLAY_MS / frames.length);
  showFrame(frames[0]);
}

byId("play").onclick = replay;

slider.oninput = () => {
  clearInterval(replaying);
  const places = control.frames.map((frame) => ({ value: frame.place, frame }));
  showFrame(nearest(places, slider.valueAsNumber).frame);
};

// A key goes from frame to frame, however far apart they lie.
slider.onkeydown = (event) => {
  const steps = { ArrowRight: 1, ArrowUp: 1, ArrowLeft: -1, ArrowDown: -1, PageUp: 10, PageDown: -10 };
  if (!steps[event.key] || event.altKey) return;
  event.preventDefault();
  clearInterval(replaying);
  const { frames } = control;
  showFrame(frames[Math.min(Math.max(frames.indexOf(current) + steps[event.key], 0), frames.length - 1)]);
};

byId("commit").onclick = () => {
  isHeldBack = false;
  (control.isReplayed ? replay : showFrame)();
  slider.focus();
};

byId("reveal").onclick = ({ target }) => {
  const isOpen = byId("answer").hidden;
  [byId("answer").hidden, target.ariaExpanded, isHeldBack] = [!isOpen, isOpen, false];
  target.textContent = isOpen ? "Hide the answer" : "Reveal the answer";
  showFrame();
};

for (const chart of charts) {
  const { name } = chart.dataset;
  const pin = () => {
    chart.pinned = chart.pinned ? undefined : { text: current.figure(name), settings: current.settings };
    drawChart(chart);
  };
  const save = () => saveAs(`tsrs-${name}.svg`, captioned(sketched(chart, true), current.caption));
  chart.append((chart.cover = make("span", "")), (chart.overlay = make("div", "tsrs-sketch")));
  chart.buttons = addToolbar(chart, {
    Pin: ["Keep this one, to compare the next setting with it", pin],
    SVG: ["Download as SVG, with its settings", save],
  });
}
byId("control").append(...controls.map(({ title }) => new Option(title)));
byId("control").onchange = ({ target }) => choose(target.selectedIndex);
byId(controls.length > 1 ? "title" : "control").hidden = true;
choose(0);
addEventListener("resize", () => showFrame());
matchMedia("(prefers-color-scheme: dark)").onchange = () => showFrame();

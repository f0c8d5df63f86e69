// Plays a scene's frames while its control moves, until the server's own picture has come.
// A control tells the server nothing until it is let go, so the frames are fetched as a hand nears.

import { isRunning } from "../../runtime/runs.js";
import { preview, scene } from "./chart.js";
import { inWords, nearest, unpacked, withBold } from "./frames.js";

const NEAR_PIXELS = 28;
// A pointer that only passes by asks for nothing.
const DWELL_MS = 60;
const REELS_KEPT = 8;
// A key or a click takes a moment to show in its control, and a longer one to start a run.
const SHOWS_MS = 300;
const STARTS_MS = 2000;

// By address: the frames so far, and the request for more.
const reels = new Map();
const hand = { x: NaN, y: NaN, isDown: false };
// Where a preview's sentence goes.
let words;
// The control that is played, and the frame on show.
let playing;

// Streamlit makes a class of a widget's key, which is the setting's name and perhaps its range.
const widgetOf = ({ name }) => document.querySelector(`.st-key-${name}, [class*="st-key-${name}-to-"]`);
const controlAt = (target) => scene.controls.find((control) => widgetOf(control)?.contains(target));
const optionUnderHand = (widget) =>
  hand.isDown && [...widget.querySelectorAll("[role=radio]")].find((each) => distanceTo(each) === 0);

function distanceTo(target) {
  const { left, right, top, bottom } = target.getBoundingClientRect();
  return Math.hypot(Math.max(left - hand.x, hand.x - right, 0), Math.max(top - hand.y, hand.y - bottom, 0));
}

function valueOf(widget) {
  const slider = widget.querySelector("input[type=range]");
  if (slider) return Number(slider.value);
  return (optionUnderHand(widget) || widget.querySelector("[aria-checked=true]"))?.textContent;
}

async function load(reel, address) {
  const { signal } = (reel.request = new AbortController());
  try {
    const response = await fetch(address, { signal });
    if (!response.ok) return;
    const reader = response.body.pipeThrough(new TextDecoderStream()).getReader();
    for (let rest = "", read; !(read = await reader.read()).done; ) {
      const lines = (rest + read.value).split("\n");
      rest = lines.pop();
      for (const frame of lines.flatMap((line) => unpacked(JSON.parse(line)))) reel.frames.set(frame.value, frame);
    }
    reel.isComplete = true;
  } catch {
    // Without frames, the control still works when it is let go.
  } finally {
    markReady();
  }
}

// Fetches for the control that is played, nearest or focused, and stops fetching for any other.
function fetchWanted() {
  const found = scene.controls.filter(widgetOf).map((control) => [distanceTo(widgetOf(control)), control]);
  const [closest] = found.filter(([distance]) => distance <= NEAR_PIXELS).sort(([a], [b]) => a - b);
  const wanted = [playing?.control, closest?.[1], controlAt(document.activeElement)];
  const addresses = new Set(wanted.filter(Boolean).map((control) => control.frames));
  for (const [address, reel] of reels) {
    if (addresses.has(address)) continue;
    reel.request?.abort();
    reel.request = undefined;
    if (reels.size > REELS_KEPT) reels.delete(address);
  }
  for (const address of addresses) {
    if (!reels.has(address)) reels.set(address, { frames: new Map() });
    const reel = reels.get(address);
    if (!reel.request && !reel.isComplete) load(reel, address);
  }
  markReady();
}

// For a benchmark or a test to wait on.
function markReady() {
  for (const control of scene.controls) {
    const [widget, reel] = [widgetOf(control), reels.get(control.frames)];
    if (widget) widget.dataset.frames = reel?.isComplete ? reel.frames.size : "";
  }
}

function show(control, frame) {
  for (const name of scene.follow ?? []) preview(name, frame && (frame.figure(name) ?? null));
  words?.closest(".st-key-sentence")?.toggleAttribute("data-previewing", Boolean(frame && scene.says));
  if (!frame || !scene.says) return words?.replaceChildren();
  const setting = `${control.title.replace(/^[A-Z](?=[a-z])/, (first) => first.toLowerCase())} ${inWords(frame.value)}`;
  words.replaceChildren(...withBold(`**Preview at ${setting}.** ${frame.sentence}`, scene.name));
}

function stop() {
  if (playing?.frame) show();
  playing = undefined;
}

function follow(own) {
  if (playing !== own) return;
  const control = (own.control = scene.controls.find(({ name }) => name === own.control.name));
  const widget = control && widgetOf(control);
  if (!widget) return stop();
  const value = valueOf(widget);
  if (hand.isDown) own.touched = performance.now();
  own.hasMoved ||= value !== own.from;
  const idle = performance.now() - own.touched;
  const isDrawing = document.querySelector('[data-preview][aria-busy="true"]');
  const hasCaughtUp = value === control.value && idle > SHOWS_MS;
  if (!isDrawing && (hasCaughtUp || (idle > STARTS_MS && !isRunning()))) return stop();
  // The server's own picture counts as the frame of its value, once it is drawn.
  const settled = { value: control.value };
  const best = nearest([settled, ...(reels.get(control.frames)?.frames.values() ?? [])], value);
  const frame = isDrawing ? own.frame : best === settled || !own.hasMoved ? undefined : best;
  if (frame !== own.frame) show(control, (own.frame = frame));
  requestAnimationFrame(() => follow(own));
}

function take(target) {
  const control = controlAt(target);
  if (!control) return;
  if (playing?.control.name !== control.name) {
    stop();
    const own = (playing = { control, from: valueOf(widgetOf(control)) });
    requestAnimationFrame(() => follow(own));
  }
  playing.touched = performance.now();
  fetchWanted();
}

// Options are chosen by a click, so a drag across them would otherwise end in nothing.
function letGo() {
  const widget = playing && widgetOf(playing.control);
  const option = widget && optionUnderHand(widget);
  if (option && !option.contains(hand.pressed) && option.ariaChecked !== "true") setTimeout(() => option.click());
  hand.isDown = false;
}

function watchHand() {
  const listen = (type, act) => addEventListener(type, act, { capture: true, passive: true });
  let dwelling;
  listen("pointermove", ({ clientX: x, clientY: y }) => {
    Object.assign(hand, { x, y });
    if (!dwelling && scene.controls.length && !hand.isDown) {
      dwelling = setTimeout(() => {
        dwelling = undefined;
        fetchWanted();
      }, DWELL_MS);
    }
  });
  listen("pointerdown", ({ clientX: x, clientY: y, target }) => {
    take(target);
    Object.assign(hand, { x, y, isDown: Boolean(controlAt(target)), pressed: target });
  });
  listen("pointerup", letGo);
  listen("pointercancel", () => (hand.isDown = false));
  listen("keydown", ({ target }) => take(target));
  listen("focusin", fetchWanted);
}

export function play({ data, parentElement }) {
  if (!words) watchHand();
  words = parentElement.querySelector(".tsrs-preview") ?? parentElement.appendChild(document.createElement("div"));
  words.className = "tsrs-preview";
  Object.assign(scene, data);
  const mounted = words;
  fetchWanted();
  return () =>
    setTimeout(() => {
      if (mounted.isConnected || words !== mounted) return;
      stop();
      Object.assign(scene, { caption: "", settings: "", controls: [] });
    });
}

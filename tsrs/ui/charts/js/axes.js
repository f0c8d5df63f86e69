// The range and the ticks of a sketch's axis, chosen as Plotly chooses them.

import { widthOf } from "./figures.js";

const TICK_GAP = 12;
const SUPERSCRIPTS = "⁰¹²³⁴⁵⁶⁷⁸⁹";
const raised = (power) => `${power}`.replace("-", "⁻").replace(/\d/g, (digit) => SUPERSCRIPTS[digit]);

function rangeOf(traces, letter) {
  const values = traces.flatMap((trace) => [...trace[letter], ...(trace.type === "bar" ? [0] : [])]);
  const known = values.filter((value) => value !== null);
  const [low, high] = [Math.min(...known), Math.max(...known)];
  const room = 0.05 * (high - low) || 1;
  return [low - room, high + room];
}

function roundTicks([low, high], count, { minexponent: plainUpTo = 6, tickformat }) {
  const percent = tickformat?.endsWith("%");
  const rough = (high - low) / count;
  const power = 10 ** Math.floor(Math.log10(rough));
  const step = power * [2, 5, 10].find((each) => each > rough / power);
  const size = Math.floor(Math.log10(Math.max(-low, high)) + 0.01);
  const exponent = Math.abs(size) > plainUpTo ? size : 0;
  const digits = Math.min(Math.max(exponent - Math.floor(Math.log10(step) + 0.01), 0), 20);
  const ticks = [];
  for (let k = Math.ceil(low / step); k * step <= high && ticks.length < 50; k++) {
    const value = (k * step) / 10 ** exponent || 0;
    const [whole, decimals = ""] = value.toFixed(digits).replace("-", "−").split(".");
    const grouped = Math.abs(value) < 10_000 ? whole : whole.replace(/\B(?=(\d{3})+$)/g, ",");
    const number = `${grouped}.${decimals}`.replace(/\.?0*$/, "");
    const text = percent ? `${Math.round(100 * k * step)}%` : number;
    ticks.push([k * step, exponent && value ? `${text}×10${raised(exponent)}` : text]);
  }
  return ticks;
}

function decadeTicks([low, high]) {
  const first = Math.ceil(low);
  const powers = Array.from({ length: Math.floor(high) - first + 1 }, (_, k) => first + k);
  return powers.map((power) => [power, { 0: "1", 1: "10" }[power] ?? `10${raised(power)}`]);
}

// `pixels` is the axis's length. On a logarithmic one, the range and the ticks are exponents.
export function scaleOf(layout, traces, letter, pixels) {
  const axis = layout[`${letter}axis`];
  const range = axis.range ?? rangeOf(traces, letter);
  const fitting = Math.min(Math.max(pixels / (letter === "x" ? 80 : 40), 4), 9) + 1;
  let ticks = [];
  if (axis.tickvals) ticks = axis.tickvals.map((value, place) => [value, axis.ticktext[place]]);
  else if (axis.type === "log") ticks = decadeTicks(range);
  else if (axis.visible !== false && axis.showticklabels !== false) {
    const font = `${layout.font.size}px ${layout.font.family}`;
    const room = ([[first], [second] = [Infinity]]) => (pixels * (second - first)) / (range[1] - range[0]);
    const overlap = () => letter === "x" && ticks.some(([, text]) => widthOf(text, font) + TICK_GAP > room(ticks));
    let count = axis.nticks || fitting;
    do ticks = roundTicks(range, count, axis);
    while (overlap() && --count > 1);
  }
  return { axis, range, ticks };
}

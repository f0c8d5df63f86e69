// Keeps the curves or the histograms of one setting in a figure, to compare the next with.

import { wrapped } from "./figures.js";

const isPinnable = (trace) => trace.meta?.pin;

export const canPin = ({ data }) => data.some(isPinnable);

const rowOf = (trace) => trace.meta?.base;

function rescaled(trace, factor, base = rowOf(trace)) {
  if (base === undefined) return trace;
  return { ...trace, y: trace.y.map((height) => base + factor * (height - rowOf(trace))) };
}

function ghostOf(trace, ink) {
  const { x, y, name, marker, line } = trace;
  const ghost = { type: "scatter", x, y, name: `${name}, pinned`, hoverinfo: "skip" };
  if (trace.mode === "markers") {
    const ring = { size: marker.size, color: "rgba(0,0,0,0)", line: { color: marker.color, width: 2 } };
    return { ...ghost, mode: "markers", marker: { ...ring, symbol: marker.symbol } };
  }
  const stroke = trace.fill ? { color: ink, width: 1.2 } : { color: line.color, width: 2, dash: "dot" };
  return { ...ghost, mode: "lines", line: stroke };
}

// `pinned` has the earlier figure, and its settings in words.
export function addPin(figure, pinned, width, family) {
  const { layout } = figure;
  const earlier = pinned.figure.layout;
  // Histograms go on one scale of density, on which the taller fits its row.
  const units = [layout, earlier].map((each) => each.meta?.unit_density ?? 1);
  const [now, then] = units.map((unit) => Math.min(...units) / unit);
  const rows = new Set(figure.data.map(rowOf).filter((row) => row !== undefined)).size;
  const ghosts = pinned.figure.data.filter(isPinnable).flatMap((trace) => {
    const match = figure.data.find((each) => each.name === trace.name);
    if (rowOf(trace) !== undefined) {
      if (!match) return [];
      const [before, note] = [earlier, layout].map((each) =>
        each.annotations.find(({ name }) => name === trace.name),
      );
      const [name, error] = note.text.split("<br>");
      const was = `was ${before.text.split(" ").at(-1)}`;
      // Many rows leave each only two lines.
      note.text = rows > 4 ? `${name} ${error.split(" ").at(-1)}<br>${was}` : `${note.text}<br>${was}`;
    }
    return [ghostOf(rescaled(trace, then, match && rowOf(match)), layout.font.color)];
  });
  figure.data = [...figure.data.map((trace) => rescaled(trace, now)), ...ghosts];
  for (const name of ["xaxis", "yaxis"]) {
    const [own, other] = [layout[name].range, earlier[name].range];
    if (own && other && layout[name].visible !== false) {
      layout[name].range = [Math.min(own[0], other[0]), Math.max(own[1], other[1])];
    }
  }
  const lines = wrapped(`pinned: ${pinned.settings || "an earlier setting"}`, width - 8, `13px ${family}`);
  layout.margin.t += 17 * lines.length;
  (layout.annotations ??= []).push({
    text: lines.join("<br>"),
    align: "right",
    font: { size: 13, color: layout.font.color },
    ...{ x: 1, xref: "paper", xanchor: "right", xshift: layout.margin.r },
    ...{ y: 1, yref: "paper", yanchor: "bottom", showarrow: false },
  });
}

// A figure as SVG, in a few milliseconds. Plotly takes ten times as long, which a hand outruns.
// It draws what the scenes use of Plotly's format: lines, areas, markers, bars, shapes and labels.

import { scaleOf } from "./axes.js";
import { widthOf } from "./figures.js";

const DASHES = { dash: [3, 3], dot: [1, 1] };
const ANCHORS = { left: "start", center: "middle", right: "end" };
// How far below its anchor a label's middle lies, in its own heights.
const DROPS = { top: 0.5, middle: 0, bottom: -0.5 };
const LINE_HEIGHT = 1.3;
// Each marker's corners, in radii. Any other is a circle.
const CORNERS = {
  square: [-1, -1, 1, -1, 1, 1, -1, 1],
  diamond: [0, -1.3, 1.3, 0, 0, 1.3, -1.3, 0],
  "triangle-up": [0, -1, 1.15, 0.5, -1.15, 0.5],
  "triangle-down": [0, 1, 1.15, -0.5, -1.15, -0.5],
  "line-ns": [0, -1.4, 0, 1.4],
  x: [0, 1, 1, 2, 2, 1, 1, 0, 2, -1, 1, -2, 0, -1, -1, -2, -2, -1, -1, 0, -2, 1, -1, 2].map(
    (each) => 0.57 * each,
  ),
};
let sketchesMade = 0;

function element(name, attributes, ...children) {
  const made = document.createElementNS("http://www.w3.org/2000/svg", name);
  for (const [key, value] of Object.entries(attributes)) {
    if (value !== undefined) made.setAttribute(key, value);
  }
  made.append(...children);
  return made;
}

// Figures escape users' text, and use no tags but <b> and <br>.
export function unescaped(text) {
  const entities = { "&lt;": "<", "&gt;": ">", "&#37;": "%", "&amp;": "&" };
  return text.replace(/&(?:lt|gt|#37|amp);/g, (entity) => entities[entity]);
}

// `y` is the middle of the first line.
export function lettering(text, x, y, { size, color }, side = "center") {
  const made = element("text", { "font-size": size, fill: color, "text-anchor": ANCHORS[side] });
  let [isBold, line, place] = [false, 0, { x, y: y + 0.35 * size }];
  for (const piece of text.split(/(<\/?b>|<br>)/)) {
    if (piece === "<br>") place = { x, y: y + (0.35 + ++line * LINE_HEIGHT) * size };
    else if (/^<\/?b>$/.test(piece)) isBold = piece === "<b>";
    else if (piece) {
      const weight = isBold ? "bold" : undefined;
      made.append(element("tspan", { ...place, "font-weight": weight }, unescaped(piece)));
      place = {};
    }
  }
  return made;
}

function stroked(d, { color, width = 2, dash } = {}, fill = "none", opacity = undefined) {
  const dashes = DASHES[dash]?.map((each) => each * Math.max(width, 3)).join();
  const stroke = width && color ? { stroke: color, "stroke-width": width } : {};
  return element("path", { d, fill, opacity, ...stroke, "stroke-dasharray": dashes });
}

const box = (x0, x1, y0, y1) => `M${x0} ${y0}H${x1}V${y1}H${x0}Z`;

// The pen lifts over each gap.
function outline(points, shape) {
  return points
    .map((point, place) => {
      const last = points[place - 1];
      if (!point) return "";
      if (last && shape === "hvh") return `H${(last[0] + point[0]) / 2}V${point[1]}H${point[0]}`;
      return `${last ? "L" : "M"}${point[0]} ${point[1]}`;
    })
    .join("");
}

function markers(points, { symbol, size = 6, color, line }, opacity) {
  const paths = points.map((point, place) => {
    if (!point) return "";
    const [[x, y], r] = [point, (size[place] ?? size) / 2];
    const corners = CORNERS[symbol]?.map((each, k) => point[k % 2] + r * each);
    return corners ? `M${corners}Z` : `M${x - r} ${y}a${r} ${r} 0 1 0 ${2 * r} 0a${r} ${r} 0 1 0 ${-2 * r} 0`;
  });
  return stroked(paths.join(""), line ?? {}, color ?? "none", opacity);
}

function bars({ x: middles, y: heights, width = 0.8, marker }, x, y) {
  const byColor = new Map();
  middles.forEach((middle, place) => {
    const color = Array.isArray(marker.color) ? marker.color[place] : marker.color;
    const bar = box(x(middle - width / 2), x(middle + width / 2), y(0), y(heights[place]));
    byColor.set(color, (byColor.get(color) ?? "") + bar);
  });
  return [...byColor].map(([color, d]) => stroked(d, {}, color));
}

function traced(trace, x, y) {
  if (trace.type === "bar") return bars(trace, x, y);
  const points = trace.x.map((across, place) => {
    const point = across === null || trace.y[place] === null ? [] : [x(across), y(trace.y[place])];
    return point.length && point.every(Number.isFinite) ? point : null;
  });
  const made = [];
  if (trace.mode.includes("lines")) {
    const fill = trace.fill ? trace.fillcolor : "none";
    made.push(stroked(outline(points, trace.line.shape), trace.line, fill, trace.opacity));
  }
  if (trace.error_x) {
    const reaches = trace.x.map((across, k) => [-1, 1].map((side) => x(across + side * trace.error_x.array[k])));
    const d = reaches.map(([from, to], k) => `M${from} ${y(trace.y[k])}H${to}`).join("");
    made.push(stroked(d, { color: trace.error_x.color, width: trace.error_x.thickness }));
  }
  if (trace.mode.includes("markers")) made.push(markers(points, trace.marker, trace.opacity));
  return made;
}

function shaped(shape, x, y) {
  const [x0, x1] = [shape.x0, shape.x1].map((each) => x(each, shape.xref));
  const [y0, y1] = [shape.y0, shape.y1].map((each) => y(each, shape.yref));
  if (shape.type === "rect") return stroked(box(x0, x1, y0, y1), shape.line, shape.fillcolor);
  return stroked(`M${x0} ${y0}L${x1} ${y1}`, shape.line);
}

function labelled(note, x, y) {
  const { text, font, xanchor = "center", yanchor = "middle", xshift = 0, yshift = 0 } = note;
  const [padding, lines] = [1 + (note.borderpad ?? 1), text.split("<br>").length];
  const height = lines * LINE_HEIGHT * font.size;
  const across = x(note.x, note.xref) + xshift + { left: padding, center: 0, right: -padding }[xanchor];
  const middle = y(note.y, note.yref) - yshift + DROPS[yanchor] * (height + 2 * padding);
  const made = lettering(text, across, middle - (height * (lines - 1)) / lines / 2, font, xanchor);
  made.classList.add("annotation-text");
  if (note.bgcolor) Object.assign(made.style, { stroke: note.bgcolor, strokeWidth: 7, paintOrder: "stroke" });
  return made;
}

// The plot's edges: the figure's margins, or more where the axes' labels need it.
export function plotArea({ data, layout }) {
  const { margin, width, height, font, xaxis, yaxis } = layout;
  const below = xaxis.title.text ? 30 + 20 * xaxis.title.text.split("<br>").length : 0;
  const [top, bottom] = [margin.t, height - Math.max(margin.b, below)];
  const { ticks } = scaleOf(layout, data, "y", bottom - top);
  const widest = Math.max(0, ...ticks.map(([, text]) => widthOf(text, `${font.size}px ${font.family}`)));
  const left = Math.max(margin.l, widest + (yaxis.title.text ? 32 : 8));
  return { left, right: width - margin.r, top, bottom };
}

// From a value to pixels. Labels on a logarithmic axis give the exponent, and data the value.
function placing({ axis, range: [low, high] }, start, end) {
  const at = (share) => Math.round(10 * (start + share * (end - start))) / 10;
  const label = (value, reference) => at(reference === "paper" ? value : (value - low) / (high - low));
  const isLog = (reference) => axis.type === "log" && reference !== "paper";
  return [(value, reference) => label(isLog(reference) ? Math.log10(value) : value, reference), label];
}

function axisLines({ axis, range, ticks }, lineAt) {
  const grid = axis.showgrid === false ? "" : ticks.map(([value]) => lineAt(value)).join("");
  const hasZero = axis.zeroline && range[0] < 0 && range[1] > 0;
  const zero = hasZero ? [stroked(lineAt(0), { color: axis.zerolinecolor, width: 1 })] : [];
  return [stroked(grid, { color: axis.gridcolor, width: 1 }), ...zero];
}

// The figure has been through `fit`.
export function sketch(figure, area = plotArea(figure)) {
  const { data, layout } = figure;
  const { width, height, font, title, shapes = [], annotations = [] } = layout;
  const { left, right, top, bottom } = area;
  const across = scaleOf(layout, data, "x", right - left);
  const up = scaleOf(layout, data, "y", bottom - top);
  const [[x, labelX], [y, labelY]] = [placing(across, left, right), placing(up, bottom, top)];
  const inked = (part) => ({ ...font, ...part.font });
  const id = `tsrs-plot-${++sketchesMade}`;
  const drawn = (wanted) => shapes.filter(wanted).map((shape) => shaped(shape, x, y));
  const fits = ([value, text]) => labelX(value) + widthOf(text, `${font.size}px ${font.family}`) / 2 < width;
  const upright = lettering(up.axis.title.text, -(top + bottom) / 2, 10, inked(up.axis.title));
  return element(
    "svg",
    { width, height, "font-family": font.family },
    element("clipPath", { id }, element("path", { d: box(left, right, top, bottom) })),
    element(
      "g",
      { "clip-path": `url(#${id})` },
      ...drawn((shape) => shape.layer === "below"),
      ...axisLines(across, (value) => `M${labelX(value)} ${top}V${bottom}`),
      ...axisLines(up, (value) => `M${left} ${labelY(value)}H${right}`),
      ...data.flatMap((trace) => traced(trace, x, y)),
      ...drawn((shape) => shape.layer !== "below"),
    ),
    lettering(title.text, 2, 14, inked(title), "left"),
    ...across.ticks.filter(fits).map(([value, text]) => lettering(text, labelX(value), bottom + 15, font)),
    ...up.ticks.map(([value, text]) => lettering(text, left - 5, labelY(value), font, "right")),
    lettering(across.axis.title.text, (left + right) / 2, bottom + 39, inked(across.axis.title)),
    element("g", { transform: "rotate(-90)" }, upright),
    ...annotations.map((note) => labelled(note, labelX, labelY)),
  );
}

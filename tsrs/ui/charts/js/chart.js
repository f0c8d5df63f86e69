// Draws a Plotly figure in place. st.plotly_chart rebuilds a chart whenever its figure changes,
// which blinks and loses the zoom.

import { colored, fit, isDark } from "./figures.js";
import { addPin, canPin } from "./pin.js";
import { plotArea, sketch } from "./sketch.js";
import { PRINT_FONT, addToolbar, asPng, captioned, saveAs, showPin, withoutHints } from "./toolbar.js";

// What the page on show has declared: its caption, its settings in short, and its controls.
export const scene = { caption: "", settings: "", controls: [] };

function loadPlotly(source) {
  window.tsrsPlotly ??= new Promise((resolve, reject) => {
    const script = document.createElement("script");
    script.src = source;
    script.onload = () => resolve(window.Plotly);
    script.onerror = () => {
      window.tsrsPlotly = undefined;
      reject(new Error("The charts could not be loaded. Is tsrs still running?"));
    };
    document.head.append(script);
  });
  return window.tsrsPlotly;
}

// A trace whose meta has a time enters then, and glides to its place from `from`, in axis units.
function animate(chart) {
  chart.flights?.forEach((flight) => flight.cancel());
  chart.flights = [];
  if (matchMedia("(prefers-reduced-motion: reduce)").matches) return;
  for (const element of chart.querySelectorAll(".scatterlayer > .trace")) {
    const { at, from } = element.__data__[0].trace.meta ?? {};
    if (at === undefined) continue;
    const { xaxis, yaxis } = chart._fullLayout;
    const [across, down] = [xaxis, yaxis].map((axis, i) => axis.l2p(from[i]) - axis.l2p(0));
    const away = `translate(${across}px, ${down}px)`;
    const frames = [
      { opacity: 0, transform: away },
      { opacity: 1, transform: away, offset: 0.25, easing: "ease-in-out" },
      { opacity: 1, transform: "none" },
    ];
    const timing = { delay: 1000 * at, duration: 900, fill: "backwards" };
    chart.flights.push(element.animate(frames, timing));
  }
}

const nextFrame = () => new Promise((resolve) => requestAnimationFrame(() => setTimeout(resolve)));

// Kept from each drawing, since asking between a preview's sketches would lay the page out anew.
function lookOf(chart) {
  const style = getComputedStyle(chart);
  const background = style.getPropertyValue("--st-background-color");
  const width = chart.offsetWidth || undefined;
  return { dark: isDark(chart), background, family: style.fontFamily, width };
}

function prepared(chart, text, { dark, background, family, width, isPrinted } = chart.look) {
  const read = (json) => colored(isPrinted ? withoutHints(json) : json, chart.tsrs, dark, background);
  const figure = read(text);
  if (chart.pinned) addPin(figure, { ...chart.pinned, figure: read(chart.pinned.text) }, width, family);
  fit(figure.layout, width, chart.tsrs.height, family);
  return figure;
}

async function draw(chart) {
  const turn = (chart.turn = Symbol());
  chart.ariaBusy = true;
  const Plotly = await loadPlotly(chart.tsrs.script);
  // What is in sight is painted first, and a figure that another has overtaken is never drawn.
  if (chart.isOutOfSight && !document.hidden) await nextFrame();
  if (turn !== chart.turn || !chart.isConnected) return;
  chart.look = lookOf(chart);
  const { data, layout } = prepared(chart, chart.tsrs.figure);
  chart.toggleAttribute("data-map", data.some((trace) => trace.type === "heatmap"));
  // A finger on a chart scrolls the page, and does not zoom.
  if (matchMedia("(pointer: coarse)").matches) layout.dragmode = false;
  await Plotly.react(chart, data, layout, { displayModeBar: false, showTips: false });
  if (turn === chart.turn) chart.ariaBusy = false;
  showPin(chart.buttons.Pin, Boolean(chart.pinned), canPin({ data }));
  chart.buttons.SVG.parentElement.hidden = Boolean(layout.meta?.blank);
  animate(chart);
  chart.removeAllListeners("plotly_click");
  if (chart.tsrs.clickable) chart.on("plotly_click", (event) => chart.report(event.points[0]));
}

// Lays a sketch of a frame's figure over a chart. With null, the frame has no such figure, and
// with undefined the chart's own picture shows again.
export function preview(name, text) {
  const chart = document.querySelector(`.tsrs-chart[data-name="${name}"]`);
  if (!chart?._fullLayout || text === chart.sketched) return;
  chart.sketched = text;
  chart.toggleAttribute("data-preview", text !== undefined);
  chart.previewed = text ? prepared(chart, text) : undefined;
  if (!text) return chart.overlay.replaceChildren();
  // With Plotly's own left edge, the picture does not jump as the preview starts.
  const area = plotArea(chart.previewed);
  const { l, b } = chart._fullLayout._size;
  Object.assign(area, { left: Math.abs(area.left - l) < 12 ? l : area.left, bottom: chart.tsrs.height - b });
  chart.overlay.replaceChildren(sketch(chart.previewed, area));
}

function togglePin(chart) {
  chart.pinned = chart.pinned ? undefined : { text: chart.tsrs.figure, settings: scene.settings };
  draw(chart);
}

async function asSvg(chart) {
  const width = Math.max(chart.offsetWidth, 560);
  const onPaper = { background: "#ffffff", family: PRINT_FONT, width, isPrinted: true };
  const { data, layout } = prepared(chart, chart.tsrs.figure, onPaper);
  // As zoomed on the screen.
  for (const name of ["xaxis", "yaxis"]) {
    const { range, autorange } = chart.layout[name];
    if (!autorange) Object.assign(layout[name], { range, autorange: false });
  }
  const options = { format: "svg", imageDataOnly: true, width: layout.width, height: layout.height };
  const text = await window.Plotly.toImage({ data, layout }, options);
  const clean = text.replace(/[\0-\x08\v\f\x0e-\x1f]/g, " ");
  return captioned(new DOMParser().parseFromString(clean, "image/svg+xml").documentElement, scene.caption);
}

function resetZoom(chart) {
  window.Plotly.purge(chart);
  draw(chart);
}

function furnish(chart) {
  const file = (ending) => `tsrs-${chart.dataset.name.replaceAll(" ", "-")}.${ending}`;
  chart.overlay = chart.appendChild(document.createElement("div"));
  chart.overlay.className = "tsrs-sketch";
  chart.buttons = addToolbar(chart, {
    Reset: ["Undo the zoom", () => resetZoom(chart), true],
    PNG: ["Download as PNG", async () => saveAs(file("png"), await asPng(await asSvg(chart))), true],
    Pin: ["Keep this one, to compare the next setting with it", () => togglePin(chart)],
    SVG: ["Download as SVG, with its settings", async () => saveAs(file("svg"), await asSvg(chart))],
  });
  chart.buttons.Pin.hidden = true;
}

// Follows the chart's width and the theme, neither of which reruns the page.
function watch(chart) {
  const resized = new ResizeObserver(() => {
    if (chart.layout && chart.offsetWidth && chart.offsetWidth !== chart.look.width) draw(chart);
  });
  const restyled = new MutationObserver(() => {
    if (chart.layout && chart.isConnected && isDark(chart) !== chart.look.dark) draw(chart);
  });
  const scrolled = new IntersectionObserver((changes) => {
    chart.isOutOfSight = !changes.at(-1).isIntersecting;
  });
  resized.observe(chart);
  scrolled.observe(chart);
  restyled.observe(document.querySelector(".stApp"), { attributeFilter: ["class"] });
  return [resized, scrolled, restyled];
}

export function showChart({ data, parentElement, setTriggerValue }) {
  let chart = parentElement.querySelector(".tsrs-chart");
  if (!chart) {
    chart = parentElement.appendChild(document.createElement("div"));
    chart.className = "tsrs-chart";
    chart.setAttribute("role", "figure");
    furnish(chart);
    chart.observers = watch(chart);
  }
  chart.dataset.name = data.name;
  chart.setAttribute("aria-label", data.description);
  chart.style.height = `${data.height}px`;
  chart.report = ({ x, y }) => setTriggerValue("clicked", [x, y]);
  if (chart.tsrs?.figure !== data.figure) {
    if (chart.tsrs?.subject !== data.subject) chart.pinned = undefined;
    chart.tsrs = data;
    draw(chart).catch((error) => (chart.textContent = error.message));
  }
  return () => {
    // Streamlit may clean up just before it calls again; only a chart that is gone is freed.
    setTimeout(() => {
      if (chart.isConnected) return;
      chart.observers.forEach((observer) => observer.disconnect());
      window.Plotly?.purge(chart);
    });
  };
}

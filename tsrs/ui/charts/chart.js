// Draws a Plotly figure in place. st.plotly_chart rebuilds a chart whenever its figure changes,
// which blinks and loses the zoom.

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

function isDark(element) {
  const [red, green, blue] = getComputedStyle(element).color.match(/[\d.]+/g).map(Number);
  return red + green + blue > 384;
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

const ruler = document.createElement("canvas").getContext("2d");

// Breaks a title into lines no wider than the room, and returns how many it has added.
function wrap(title, room, font) {
  ruler.font = font;
  const fits = (line) => ruler.measureText(line.replace(/<.*?>/g, "")).width <= room;
  const lines = [];
  for (const word of title.text.split(" ")) {
    const longer = `${lines.at(-1)} ${word}`;
    if (lines.length && fits(longer)) lines[lines.length - 1] = longer;
    else lines.push(word);
  }
  title.text = lines.join("<br>");
  return lines.length - 1;
}

// Plotly cuts off text that is too wide. Figures are laid out for a projector, so on a phone
// their text shrinks, and titles wrap.
function fit(layout, width) {
  const { title, xaxis, yaxis, font, margin, annotations = [] } = layout;
  if (innerWidth < 640) {
    for (const part of [layout, title, xaxis?.title, yaxis?.title, ...annotations]) {
      if (part?.font?.size) part.font.size -= 3;
    }
    if (margin) margin.r *= 0.85;
  }
  if (!margin || !width) return;
  const added = wrap(title, width - 4, `bold ${title.font.size}px ${font.family}`);
  margin.t += added * 1.3 * title.font.size;
  if (added) title.pad.t += title.font.size;
  const room = width - Math.abs(margin.l - margin.r);
  wrap(xaxis.title, room, `${xaxis.title.font.size}px ${font.family}`);
}

const nextFrame = () => new Promise((resolve) => requestAnimationFrame(() => setTimeout(resolve)));

// `edit` may change the figure first.
async function draw(chart, edit) {
  const turn = (chart.turn = Symbol());
  chart.ariaBusy = true;
  const Plotly = await loadPlotly(chart.tsrs.script);
  // What is in sight is painted first, and a figure that another has overtaken is never drawn.
  if (chart.isOutOfSight && !document.hidden) await nextFrame();
  if (turn !== chart.turn) return;
  const { figure, onDark, paper, clickable } = chart.tsrs;
  chart.drawnDark = isDark(chart);
  const colors = new Map(chart.drawnDark ? Object.entries(onDark) : []);
  colors.set(paper, getComputedStyle(chart).getPropertyValue("--st-background-color") || paper);
  const recolor = (quoted, color) => (colors.has(color) ? `"${colors.get(color)}"` : quoted);
  const { data, layout } = JSON.parse(figure.replace(/(?<=[:,[])"(#[0-9a-f]{6})"/g, recolor));
  edit?.({ data, layout });
  layout.font.family = getComputedStyle(chart).fontFamily;
  layout.width = chart.drawnWidth = chart.offsetWidth || undefined;
  layout.height = chart.tsrs.height;
  fit(layout, layout.width);
  // A finger on a chart scrolls the page, and does not zoom.
  if (matchMedia("(pointer: coarse)").matches) layout.dragmode = false;
  layout.modebar = { bgcolor: "rgba(0,0,0,0)", color: "gray", activecolor: layout.font.color };
  await Plotly.react(chart, data, layout, {
    displaylogo: false,
    modeBarButtons: [["toImage", "resetScale2d"]],
    toImageButtonOptions: { filename: chart.dataset.name, scale: 2 },
    showTips: false,
  });
  if (turn === chart.turn) chart.ariaBusy = false;
  animate(chart);
  chart.removeAllListeners("plotly_click");
  if (clickable) chart.on("plotly_click", (event) => chart.report(event.points[0]));
}

// Follows the chart's width and the theme, neither of which reruns the page.
function watch(chart) {
  const resized = new ResizeObserver(() => {
    if (chart.layout && chart.offsetWidth && chart.offsetWidth !== chart.drawnWidth) draw(chart);
  });
  const restyled = new MutationObserver(() => {
    if (chart.layout && chart.isConnected && isDark(chart) !== chart.drawnDark) draw(chart);
  });
  const scrolled = new IntersectionObserver((changes) => {
    chart.isOutOfSight = !changes.at(-1).isIntersecting;
  });
  resized.observe(chart);
  scrolled.observe(chart);
  restyled.observe(document.querySelector(".stApp"), { attributeFilter: ["class"] });
  return [resized, scrolled, restyled];
}

export default function ({ data, parentElement, setTriggerValue }) {
  let chart = parentElement.querySelector(".tsrs-chart");
  if (!chart) {
    chart = parentElement.appendChild(document.createElement("div"));
    chart.className = "tsrs-chart";
    chart.setAttribute("role", "figure");
    chart.redraw = (edit) => draw(chart, edit);
    chart.observers = watch(chart);
  }
  chart.dataset.name = data.name;
  chart.setAttribute("aria-label", data.description);
  chart.style.height = `${data.height}px`;
  chart.report = ({ x, y }) => setTriggerValue("clicked", [x, y]);
  if (chart.tsrs?.figure !== data.figure) {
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

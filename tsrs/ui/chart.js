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
  chart.getAnimations({ subtree: true }).forEach((animation) => animation.cancel());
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
    element.animate(frames, { delay: 1000 * at, duration: 900, fill: "backwards" });
  }
}

async function draw(chart) {
  const Plotly = await loadPlotly(chart.tsrs.script);
  const { figure, onDark, paper, clickable } = chart.tsrs;
  chart.drawnDark = isDark(chart);
  const colors = new Map(chart.drawnDark ? Object.entries(onDark) : []);
  colors.set(paper, getComputedStyle(chart).getPropertyValue("--st-background-color") || paper);
  const recolor = (_, value) => colors.get(value) ?? value;
  const { data, layout } = JSON.parse(figure, recolor);
  layout.font.family = getComputedStyle(chart).fontFamily;
  layout.modebar = { bgcolor: "rgba(0,0,0,0)", color: "gray", activecolor: layout.font.color };
  await Plotly.react(chart, data, layout, {
    displaylogo: false,
    modeBarButtons: [["toImage", "resetScale2d"]],
    toImageButtonOptions: { filename: chart.dataset.name, scale: 2 },
    showTips: false,
  });
  animate(chart);
  chart.removeAllListeners("plotly_click");
  if (clickable) chart.on("plotly_click", (event) => chart.report(event.points[0]));
}

// Follows the chart's width and the theme, neither of which reruns the page.
function watch(chart) {
  const resized = new ResizeObserver(() => {
    if (chart.layout && chart.offsetWidth) window.Plotly.Plots.resize(chart);
  });
  const restyled = new MutationObserver(() => {
    if (chart.layout && chart.isConnected && isDark(chart) !== chart.drawnDark) draw(chart);
  });
  resized.observe(chart);
  for (let parent = chart.parentElement; parent; parent = parent.parentElement) {
    restyled.observe(parent, { attributeFilter: ["class", "style"] });
  }
  return () => {
    resized.disconnect();
    restyled.disconnect();
  };
}

export default function ({ data, parentElement, setTriggerValue }) {
  let chart = parentElement.querySelector(".tsrs-chart");
  if (!chart) {
    chart = parentElement.appendChild(document.createElement("div"));
    chart.className = "tsrs-chart";
    chart.setAttribute("role", "figure");
  }
  chart.dataset.name = data.name;
  chart.setAttribute("aria-label", data.description);
  chart.style.height = `${data.height}px`;
  chart.report = ({ x, y }) => setTriggerValue("clicked", [x, y]);
  chart.unwatch?.();
  chart.unwatch = watch(chart);
  if (chart.tsrs?.figure !== data.figure) {
    chart.tsrs = data;
    draw(chart).catch((error) => (chart.textContent = error.message));
  }
  return () => {
    chart.unwatch();
    // Streamlit may clean up just before it calls again; only a chart that is gone is freed.
    setTimeout(() => chart.isConnected || window.Plotly?.purge(chart));
  };
}

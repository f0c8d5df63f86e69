// While the block-length slider is held, redraws the charts from lengths that were resampled
// beforehand. `plots.sweep` has the format. The server's own picture follows on release.

// The height at x of the line through the points, and level beyond its ends.
function along(xs, ys, x) {
  const next = xs.findIndex((each) => each > x);
  if (next <= 0) return ys.at(next);
  const share = (x - xs[next - 1]) / (xs[next] - xs[next - 1]);
  return ys[next - 1] + share * (ys[next] - ys[next - 1]);
}

function moveDistributions({ data, layout }, sweeps, length) {
  const { edges, peak } = layout.meta;
  const named = (name) => data.find((trace) => trace.name === name);
  for (const { name, lengths, levels, quantiles, ends, errors } of sweeps) {
    if (!named(name)) continue;
    const now = (values) => along(lengths, values, length);
    const places = quantiles.map(now);
    const below = edges.map((edge) => along(places, levels, edge));
    named(name).meta.shares = below.slice(1).map((each, bin) => each - below[bin]);
    named(`${name} interval`).x = ends.map(now);
    const note = layout.annotations.find((each) => each.name === name);
    note.text = note.text.replace(/[^ ]+$/, Number(now(errors).toPrecision(3)));
  }
  const scaled = data.filter((trace) => trace.meta?.shares);
  const scale = peak / Math.max(...scaled.flatMap((trace) => trace.meta.shares));
  for (const trace of scaled) {
    const { base, shares } = trace.meta;
    const heights = shares.map((share) => base + scale * share);
    trace.y = trace.fill ? [base, ...heights.flatMap((each) => [each, each]), base] : heights;
  }
  layout.title.text = `<b>Preview at block length ${length}</b>`;
}

function moveMarkers({ data, layout }, length) {
  Object.assign(layout.shapes[0], { x0: length, x1: length });
  for (const marker of data.filter((trace) => trace.name.endsWith(" now"))) {
    const curve = data.find((trace) => `${trace.name} now` === marker.name);
    Object.assign(marker, { x: [length], y: [along(curve.x, curve.y, length)] });
  }
}

export default function ({ data }) {
  const chart = (name) => document.querySelector(`.tsrs-chart[data-name="${name}"]`);
  const sweeps = data.map((sweep) => JSON.parse(sweep));
  const listening = new AbortController();
  const listen = (types, act) =>
    types.forEach((type) =>
      addEventListener(type, act, { capture: true, signal: listening.signal }),
    );

  function show(length) {
    const distributions = chart("distributions");
    const isDrawn = length === distributions?.layout?.meta.length;
    distributions?.redraw?.((figure) => isDrawn || moveDistributions(figure, sweeps, length));
    chart("curves")?.redraw?.((figure) => isDrawn || moveMarkers(figure, length));
  }

  let isHeld = false;
  function follow(slider, shown) {
    const length = Number(slider.value);
    if (length !== shown) show(length);
    if (isHeld && !listening.signal.aborted) requestAnimationFrame(() => follow(slider, length));
  }

  // One tap of a key is left to the server, which is as quick.
  listen(["pointerdown", "pointermove", "keydown"], ({ target, buttons, repeat }) => {
    const slider = target.closest?.(".st-key-scrubbed")?.querySelector("input[type=range]");
    if (!slider || isHeld || !(buttons || repeat)) return;
    isHeld = true;
    follow(slider, Number(slider.value));
  });
  listen(["pointerup", "pointercancel", "keyup"], () => (isHeld = false));
  return () => listening.abort();
}

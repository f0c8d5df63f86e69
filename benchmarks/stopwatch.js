// Times the next key press. `window.reading` becomes [milliseconds, charts redrawn, faults]:
// the time runs to the frame after the last chart changed, and a fault is a frame in which a chart
// on the screen is empty or has moved.
() => {
  const QUIET = 350;
  const charts = [...document.querySelectorAll(".tsrs-chart")];
  const place = (chart) => {
    const { x, y, width, height } = chart.getBoundingClientRect();
    return [x, y, width, height].map(Math.round).join();
  };
  const onScreen = charts.filter((chart) => chart.getBoundingClientRect().top < innerHeight);
  const places = new Map(onScreen.map((chart) => [chart, place(chart)]));
  const isFaulty = (chart) =>
    !chart.isConnected || !chart.querySelector(".trace, .hm") || place(chart) !== places.get(chart);
  const isRunning = () => !document.querySelector('[data-test-script-state="notRunning"]');

  const redrawn = new Set();
  let changed = false;
  const observers = charts.map((chart) => {
    const observer = new MutationObserver(() => {
      redrawn.add(chart);
      changed = true;
    });
    for (const picture of chart.querySelectorAll(".main-svg")) {
      observer.observe(picture, { subtree: true, childList: true, attributes: true });
    }
    return observer;
  });

  window.reading = new Promise((resolve) => {
    const start = ({ timeStamp: pressed }) => {
      let [drawn, ran, faults] = [undefined, pressed, 0];
      const frame = () => {
        const now = performance.now();
        if (changed) [drawn, changed] = [now, false];
        if (isRunning()) ran = now;
        faults += onScreen.some(isFaulty);
        if (now - Math.max(drawn ?? 0, ran) < QUIET) return requestAnimationFrame(frame);
        observers.forEach((observer) => observer.disconnect());
        resolve([(drawn ?? ran) - pressed, redrawn.size, faults]);
      };
      requestAnimationFrame(frame);
    };
    document.addEventListener("keydown", start, { once: true, capture: true });
  });
};

// Frames, as `frames.py` packs them. A page and a handout play them alike.

// Each gets `figure(name)`: that figure's JSON, or nothing if its method is left out.
export function unpacked({ frames, parts }) {
  return frames.map((frame) => ({
    ...frame,
    figure(name) {
      const [layout, ...data] = (frame.figures[name] ?? []).map((place) => parts[place]);
      return layout && JSON.stringify({ data, layout });
    },
  }));
}

// The frame whose value is nearest. Words must match.
export function nearest(frames, value) {
  if (typeof value === "string") return frames.find((frame) => frame.value === value);
  const distance = (frame) => Math.abs(frame.value - value);
  return frames.reduce((best, frame) => (distance(frame) < distance(best) ? frame : best));
}

export const inWords = (value) => (typeof value === "string" ? value : value.toLocaleString("en"));

// Text and bold elements, from a sentence with **bold** parts and a mark for the series' name.
export function withBold(sentence, name) {
  return sentence
    .split("**")
    .map((part) => part.replaceAll("\ue000", () => name))
    .map((textContent, place) =>
      place % 2 ? Object.assign(document.createElement("strong"), { textContent }) : textContent,
    );
}

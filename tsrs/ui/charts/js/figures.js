// Fitting a figure to the theme and to the width that it has.

// For the buttons beside a title.
const TOOLBAR_WIDTH = 84;
const isPhone = matchMedia("(max-width: 639px)");

export function isDark(element) {
  const [red, green, blue] = getComputedStyle(element).color.match(/[\d.]+/g).map(Number);
  return red + green + blue > 384;
}

// From a figure's JSON. `theme` has the paper's stand-in color, and what each color is on dark.
export function colored(text, { onDark, paper }, dark, background) {
  const colors = new Map(dark ? Object.entries(onDark) : []).set(paper, background || paper);
  const recolor = (quoted, color) => (colors.has(color) ? `"${colors.get(color)}"` : quoted);
  return JSON.parse(text.replace(/(?<=[:,[])"(#[0-9a-f]{6})"/g, recolor));
}

const ruler = document.createElement("canvas").getContext("2d");

export function widthOf(text, font) {
  ruler.font = font;
  return ruler.measureText(text.replace(/<.*?>/g, "").replace(/&#?\w+;/g, "&")).width;
}

// The text in lines that are no wider than the room.
export function wrapped(text, room, font) {
  const lines = [];
  for (const word of text.split(" ")) {
    const longer = `${lines.at(-1)} ${word}`;
    if (lines.length && widthOf(longer, font) <= room) lines[lines.length - 1] = longer;
    else lines.push(word);
  }
  return lines;
}

// Plotly cuts off text that is too wide. Figures are laid out for a projector, so on a phone
// or in a narrow column their text shrinks, and titles wrap.
export function fit(layout, width, height, family) {
  const { title, xaxis, yaxis, font, margin, annotations = [] } = layout;
  Object.assign(layout, { width, height });
  font.family = family;
  if (isPhone.matches || width < 280) {
    for (const part of [layout, title, xaxis?.title, yaxis?.title, ...annotations]) {
      if (part?.font?.size) part.font.size -= 3;
    }
    if (margin) margin.r *= 0.85;
  }
  if (!margin || !width) return;
  // Labels in the right margin get the room that this font needs.
  for (const { x, xref, xanchor, xshift = 0, text, font: own } of annotations) {
    if (x !== 1 || xref !== "paper" || xanchor !== "left") continue;
    margin.r = Math.max(margin.r, xshift + 4 + widthOf(text, `bold ${own.size}px ${family}`));
  }
  const lines = wrapped(title.text, width - TOOLBAR_WIDTH, `bold ${title.font.size}px ${family}`);
  title.text = lines.join("<br>");
  margin.t += (lines.length - 1) * 1.3 * title.font.size;
  if (lines.length > 1) title.pad.t += title.font.size;
  const room = width - Math.abs(margin.l - margin.r);
  xaxis.title.text = wrapped(xaxis.title.text, room, `${xaxis.title.font.size}px ${family}`).join("<br>");
}

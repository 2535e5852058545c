// A chart's legend. It stands above the chart and wraps, so it covers nothing.

import { shortNumber, svgElement } from "../dom.js";

const MARKERS = {
  circle: "M-5 0a5 5 0 1 0 10 0a5 5 0 1 0-10 0",
  square: "M-4.5-4.5h9v9h-9z",
  triangle: "M0-5.5L5.5 4.5h-11z",
  diamond: "M0-6L4.5 0 0 6-4.5 0z",
  star: "M0-6L1.5-2H6L2.4.8 3.7 5 0 2.5-3.7 5-2.4.8-6-2H-1.5z",
  x: "M-4-4L4 4M4-4L-4 4",
};
const DASHES = { solid: "none", dashed: "6 3", dotted: "2 3" };

/** Each named mark that has points gives an SVG swatch, and the text before and after it. */
export function legendEntries({ layout, names, data, scale }) {
  return layout.marks.flatMap((mark, index) => {
    if (!names[index] || !data[index].x.data.length) return [];
    if (mark.kind !== "heat") return [{ before: "", swatch: swatch(22, sample(mark)), after: names[index] }];
    const [low, high] = data[index].value_range.map((value) => shortNumber(value));
    const shades = scale.map((fill, i) =>
      svgElement("rect", { x: 12 * i - 6 * scale.length, y: -4, width: 12.5, height: 8, fill })
    );
    return [{ before: `${names[index]}  ${low}`, swatch: swatch(12 * scale.length, ...shades), after: high }];
  });
}

function swatch(width, ...shapes) {
  return svgElement(
    "svg",
    { width, height: 14, viewBox: `${-width / 2} -7 ${width} 14`, "aria-hidden": true },
    ...shapes,
  );
}

function sample({ kind, colour, opacity, width, dash, marker, hollow, outline }) {
  const paint = colour.startsWith("#") ? colour : "#8892a0";
  if (kind === "trace") {
    return svgElement("path", {
      d: "M-11 0H11",
      stroke: paint,
      "stroke-width": Math.min(width, 6),
      "stroke-dasharray": DASHES[dash],
      opacity,
    });
  }
  if (kind !== "points") {
    return svgElement("path", { d: "M-9-5H9V5H-9z", fill: paint, opacity: Math.max(opacity, 0.25) });
  }
  return svgElement("path", {
    d: MARKERS[marker],
    fill: hollow ? "none" : paint,
    stroke: outline || paint,
    "stroke-width": hollow || marker === "x" ? 2 : 1,
  });
}

// A chart as an SVG file for a paper: vectors on white, with its caption and legend.

import { element, nextFrame, saveBlob, svgElement } from "../dom.js";
import { embedFigure } from "../internals.js";
import { legendEntries } from "./legend.js";

const [WIDTH, HEIGHT, ROW] = [640, 400, 20];
const ON_PAPER = "--bk-major-label-text-color: #333; --bk-axis-label-text-color: #111; --bk-border-fill-color: #fff; " +
  "--bk-axis-line-color: #888; --bk-major-tick-line-color: #888; --bk-minor-tick-line-color: #bbb; --bk-grid-line-color: #e5e5e5; " +
  "--area: #1a6fc0; --volume: #c04f08";

export async function saveChart(chart) {
  const { caption } = chart.described;
  const [legend, rows] = legendRows(legendEntries(chart.described));
  const top = ROW * (1.5 + rows);
  const plot = await drawnAsSvg(chart);
  const whole = svgElement(
    "svg",
    {
      width: WIDTH,
      height: top + HEIGHT,
      viewBox: `0 0 ${WIDTH} ${top + HEIGHT}`,
      "font-family": "Helvetica, Arial, sans-serif",
      "font-size": 12,
    },
    svgElement("rect", { width: "100%", height: "100%", fill: "#fff" }),
    svgElement(
      "text",
      { x: 12, y: ROW, "font-size": 14, "font-weight": "bold" },
      chart.described.name === "map" ? "" : caption,
    ),
    ...legend,
    svgElement("g", { transform: `translate(0 ${top})` }, plot),
  );
  const name = caption.toLowerCase().match(/[a-z0-9]+/g)?.slice(0, 4).join("-") ?? "chart";
  saveBlob(new Blob([new XMLSerializer().serializeToString(whole)], { type: "image/svg+xml" }), `${name}.svg`);
}

async function drawnAsSvg(chart) {
  const node = element("div", {
    style: `position: fixed; top: 0; left: 0; visibility: hidden; width: ${WIDTH}px; height: ${HEIGHT}px; ${ON_PAPER}`,
  });
  document.body.append(node);
  const item = JSON.parse(chart.item);
  item.doc.roots[0].attributes.output_backend = "svg";
  const figure = await embedFigure(item, node);
  // Twice, since new ticks can change the room inside the axes.
  for (const _pass of [1, 2]) {
    chart.feed(figure, []);
    await figure.painted();
    await nextFrame();
  }
  const svg = figure.svg().cloneNode(true);
  figure.remove();
  node.remove();
  return svg;
}

function legendRows(entries) {
  const ruler = Object.assign(element("canvas").getContext("2d"), { font: "12px Helvetica, Arial, sans-serif" });
  let [x, row] = [12, 0];
  const nodes = entries.flatMap(({ before, swatch, after }) => {
    const widths = [
      before && ruler.measureText(before).width + 5,
      Number(swatch.getAttribute("width")) + 5,
      ruler.measureText(after).width + 14,
    ].map(Number);
    if (x + widths[0] + widths[1] + widths[2] > WIDTH) [x, row] = [12, row + 1];
    const [left, y] = [x, ROW * (2 + row)];
    x += widths[0] + widths[1] + widths[2];
    const moved = svgElement("g", { transform: `translate(${left + widths[0]} ${y - 11})` }, swatch);
    return [
      svgElement("text", { x: left, y }, before),
      moved,
      svgElement("text", { x: left + widths[0] + widths[1], y }, after),
    ];
  });
  return [nodes, entries.length ? row + 1 : 0];
}

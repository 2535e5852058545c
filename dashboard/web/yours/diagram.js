// What the pad draws: the curve as a knot diagram, its crossings and its control points.

import { svgElement as shape } from "../dom.js";
import { RING } from "./hand.js";

const pathThrough = (points) => (points.length ? `M${points.map(([x, y]) => `${x} ${-y}`).join("L")}` : "");

// Reuse the nodes, so that the one with the focus keeps it.
function placeAll(group, places, make) {
  while (group.children.length > places.length) group.lastChild.remove();
  return places.map(([x, y], i) => {
    const node = group.children[i] ?? group.appendChild(make(i));
    node.setAttribute("transform", `translate(${x} ${-y})`);
    return node;
  });
}

export class Diagram {
  guide = shape("path", { class: "guide" });
  strand = shape("path", { class: "strand" });
  bridges = shape("g");
  crossings = shape("g");
  handles = shape("g");

  /** `choose` is called with the number of a control point that gets the focus. */
  constructor(reach, choose) {
    this.unit = reach / 2;
    this.choose = choose;
    const ticks = Array.from({ length: 9 }, (_, i) => reach * (i / 4 - 1));
    const d = ticks.map((at) => `M${at} ${-reach}V${reach}M${-reach} ${at}H${reach}`).join("");
    const viewBox = [-1.04, -1.04, 2.08, 2.08].map((side) => side * reach).join(" ");
    const parts = [shape("path", { class: "grid", d }), this.guide, this.strand, this.bridges, this.crossings];
    const label = { role: "group", "aria-label": "Drawing pad" };
    this.node = shape(
      "svg",
      { class: "pad", viewBox, preserveAspectRatio: "xMidYMin", ...label },
      ...parts,
      this.handles,
    );
  }

  circle(name, radius) {
    return shape("circle", { class: name, r: radius * this.unit });
  }

  // The upper strand cuts a gap in the lower. Strands that touch get a ring, and no gap.
  showCurve({ points, crossings }) {
    this.strand.setAttribute("d", pathThrough(points));
    this.bridges.replaceChildren(
      ...crossings.filter(({ bridge }) => bridge).flatMap(({ bridge }) => [
        shape("path", { class: "gap", d: pathThrough(bridge) }),
        shape("path", { class: "strand", d: pathThrough(bridge) }),
      ]),
    );
    const make = () =>
      shape("g", { class: "crossing", tabindex: 0, role: "button" }, shape("circle", { class: "ring", r: RING }));
    placeAll(this.crossings, crossings.map(({ place }) => place), make).forEach((node, i) => {
      node.classList.toggle("touching", !crossings[i].bridge);
      node.setAttribute("aria-label", `Switch crossing ${i + 1}`);
    });
  }

  showPoints(points, chosen) {
    const make = (i) => {
      const parts = [this.circle("reach", 0.15), this.circle("dot", 0)];
      const node = shape(
        "g",
        { class: "point", tabindex: 0, role: "slider", "aria-label": `Point ${i + 1}` },
        ...parts,
      );
      node.onfocus = () => this.choose(i);
      return node;
    };
    placeAll(this.handles, points, make).forEach((node, i) => {
      const [x, y, z] = points[i];
      node.setAttribute("aria-valuetext", `x ${x}, y ${y}, height ${z}`);
      node.classList.toggle("chosen", i === chosen);
      node.lastChild.setAttribute("r", this.unit * (0.075 + 0.035 * Math.tanh((1.5 * z) / this.unit)));
    });
    this.guide.setAttribute("d", pathThrough(points));
  }
}

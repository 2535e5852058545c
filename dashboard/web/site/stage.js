// A page's views where there is no Panel to make them.

import { element } from "../dom.js";
import { Chart } from "../plots/chart.js";
import { Plots } from "../plots/plots.js";
import { Readouts } from "../readouts.js";
import { SceneWithHandles } from "../scene/handles.js";
import { figureOf } from "./figures.js";

export const DRAWN_HERE = ["Scene", "PlotsBeside"];

Chart.figureOf = figureOf;

export class Stage {
  views = [];
  /** Where the views' clicks and drags go. */
  send = null;

  constructor(css) {
    this.css = css;
    const slot = (name) => Object.assign(this.wrap(null, "slots"), { className: name });
    this.slots = { pictures: slot("pictures"), numbers: slot("numbers"), tools: slot("tools"), plots: slot("plots") };
  }

  /** Put a node under a shadow root with its own styles, as Panel does. */
  wrap(node, styles) {
    const host = element("div", { style: "position: relative" });
    host.attachShadow({ mode: "open" }).append(element("style", {}, this.css[styles]), node ?? "");
    return host;
  }

  /** Show a snapshot, in the views that the frame's chrome names. */
  show({ page, pictures }, snapshot, viewpoint, finished) {
    if (`${page} ${pictures}` !== this.layout) this.open(pictures);
    this.layout = `${page} ${pictures}`;
    for (const view of this.views) view.receive({ ...snapshot, viewpoint, finished, clock: "site", figures: {} });
  }

  open(pictures) {
    for (const view of this.views.splice(0)) {
      view.remove();
      view.node.getRootNode().host.remove();
    }
    const add = (slot, view, styles) => {
      this.views.push(view);
      this.slots[slot].shadowRoot.append(this.wrap(view.node, styles));
    };
    for (const name of pictures) {
      if (name === "Scene") add("pictures", this.scene = new SceneWithHandles(this.send), "scene");
      else add("pictures", new Plots(true, this.send), "plots");
    }
    add("numbers", new Readouts(), "readouts");
    add("plots", new Plots(false, this.send), "plots");
  }
}

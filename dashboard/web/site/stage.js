// A page's views where there is no Panel to make them.

import { element } from "../dom.js";
import { Plots } from "../plots/plots.js";
import { Readouts } from "../readouts.js";
import { Scene } from "../scene/scene.js";

export class Stage {
  views = [];
  send = null;
  figures = {};

  /** `loadFigures` gives the charts' figures, which only a page with charts needs. */
  constructor(css, loadFigures) {
    this.css = css;
    this.loadFigures = loadFigures;
    const slot = (name) => Object.assign(this.wrap(null, "slots"), { className: name });
    this.slots = { pictures: slot("pictures"), numbers: slot("numbers"), tools: slot("tools"), plots: slot("plots") };
  }

  /** Put a node under a shadow root with its own styles, as Panel does. */
  wrap(node, styles) {
    const host = element("div", { style: "position: relative" });
    host.attachShadow({ mode: "open" }).append(element("style", {}, this.css[styles]), node ?? "");
    return host;
  }

  /** Make the views of a page. `pictures` names those that fill the screen. */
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
      if (name === "Scene") add("pictures", this.scene = new Scene(), "scene");
      else add("pictures", new Plots(true, this.send), "plots");
    }
    add("numbers", new Readouts(), "readouts");
    add("plots", new Plots(false, this.send), "plots");
  }

  async show(snapshot, viewpoint) {
    this.content = { ...snapshot, viewpoint, finished: true, clock: "site" };
    this.feed();
    if (!snapshot.charts.length || this.hasFigures) return;
    this.figures = await this.loadFigures();
    this.hasFigures = true;
    this.feed();
  }

  feed() {
    // A link may bring a chart that this site has no figure for.
    const charts = this.content.charts.filter(({ layout }) =>
      !this.hasFigures || !layout || layout.key in this.figures
    );
    for (const view of this.views) view.receive({ ...this.content, charts, figures: this.figures });
  }
}

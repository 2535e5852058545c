// A page's charts and tables, as components/encoding.py describes them.

import { arrange, element } from "../dom.js";
import { View } from "../view.js";
import { Chart } from "./chart.js";
import { Sheet } from "./sheet.js";

export class Plots extends View {
  figures = new Map();
  charts = new Map();
  sheets = [];

  /** `beside` chooses the charts beside the scene, or those below it. With null it shows all. */
  constructor(beside, send) {
    super();
    this.beside = beside;
    this.send = send;
    this.node = element(".charts");
    this.node.plots = this;
    if (!beside) Object.assign(this.node, { role: "region", ariaLabel: "Plots" });
    this.node.classList.toggle("beside", Boolean(beside));
    const follow = ({ detail }) => {
      if (detail.clock !== this.own?.clock) return;
      this.time = detail.time;
      for (const chart of this.charts.values()) chart.follow(detail.time);
    };
    addEventListener("drawn", /** @type {any} */ (follow), { signal: this.removal.signal });
    this.join();
  }

  receive(content) {
    for (const [key, figure] of Object.entries(content.figures)) this.figures.set(key, figure);
    this.own = content;
    this.show(this.previewed ?? content);
    // A paused scene that was drawn before these charts came would not tell them its time.
    if (this.time === undefined) dispatchEvent(new Event("time-wanted"));
  }

  show({ charts }) {
    if (!charts) return;
    const [before, counts] = [this.charts, {}];
    let sheets = 0;
    this.charts = new Map();
    const nodes = charts.filter(({ beside }) => this.beside == null || beside === this.beside).map((described) => {
      if (described.rows) return (this.sheets[sheets++] ??= new Sheet(this.send)).show(described);
      const layout = described.layout.key;
      const key = `${layout} ${counts[layout] = (counts[layout] ?? 0) + 1}`;
      const chart = before.get(key) ?? new Chart(this.send);
      this.charts.set(key, chart);
      chart.show(described, this.figures.get(layout));
      chart.follow(this.time);
      return chart.node;
    });
    for (const [key, chart] of before) if (!this.charts.has(key)) chart.remove();
    arrange(this.node, nodes);
  }

  remove() {
    super.remove();
    for (const chart of this.charts.values()) chart.remove();
  }
}

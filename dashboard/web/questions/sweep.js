// A sweep's pane: its chart, its progress and its gaps, and the buttons that play and save it.

import { element, iconButton } from "../dom.js";
import { Chart } from "../plots/chart.js";
import { saveChart } from "../plots/export.js";
import { Film } from "./film.js";
import { Settings } from "./settings.js";

const STEPS = { ArrowLeft: -1, ArrowRight: 1, Home: -Infinity, End: Infinity };

/** Its few layouts serve every page, so the axes' labels come with the numbers. */
class SweepChart extends Chart {
  feed(figure, fed) {
    const { below, left } = figure.model;
    [below[0], left[0]].forEach((axis, i) => (axis.axis_label = this.described.labels[i] || null));
    super.feed(figure, fed);
  }
}

export class Sweep {
  /** @type {Lab.SweepNews | null} */
  news = null;
  chart = null;
  here = null;
  remark = "";
  saidOf = "";
  holder = element(".holder");
  said = element(".said", { role: "status" });
  bar = element("progress", { "aria-label": "Progress of the sweep" });

  /** @param {import("./questions.js").Questions} questions */
  constructor(questions) {
    this.questions = questions;
    this.frame = questions.frame;
    /** @param {Lab.SweepCommand["type"]} type */
    const tell = (type) => () => questions.tell({ type });
    const button = (label, title, onclick) => element("button.quiet", { type: "button", title, onclick }, label);
    this.settings = new Settings((fields) => questions.tell({ type: "sweep", fields }));
    this.film = new Film(this);
    this.halt = button("Cancel", "Cancel the sweep", tell("sweep-stop"));
    this.resume = button("Go on", "Compute the rest of the sweep", tell("sweep-resume"));
    this.saving = [
      button("CSV", "Save the sweep as CSV", async () => this.say(await questions.saveTable("sweep-table", "sweep"))),
      button("SVG", "Save the sweep as SVG", () => this.chart.figure && saveChart(this.chart)),
    ];
    const close = iconButton("close", "Close the sweep", () => {
      questions.sweepButton.focus({ preventScroll: true });
      tell("sweep-close")();
    });
    this.unzoom = element("span");
    const work = element("span.work", {}, this.bar, this.halt, this.resume);
    this.node = element(
      "section.sweep",
      { hidden: true, "aria-label": "Sweep" },
      element(".row", {}, ...this.settings.choices, close),
      this.holder,
      this.said,
      element(".row.acts", {}, ...this.film.buttons, work, this.unzoom, ...this.saving, this.settings.toggle),
      this.settings.more,
    );
  }

  commit() {
    this.film.stop();
    this.settings.commit();
  }

  /** @param {Lab.SweepNews | null} news */
  receive(news) {
    this.news = news;
    this.node.hidden = !news;
    this.film.follow();
    if (!news) return this.dropChart();
    const { settings } = news;
    if (this.frame.state.acknowledged >= this.frame.serial) this.settings.show(settings, news.sliders);
    const hadFocus = [this.halt, this.resume].some((button) => button.matches(":focus"));
    Object.assign(this.bar, { max: settings.positions.length, value: settings.done, hidden: !settings.working });
    [this.halt.hidden, this.resume.hidden] = [!settings.working, !settings.stopped];
    if (hadFocus) (settings.working ? this.halt : settings.stopped ? this.resume : this.saving[0]).focus();
    // The table would lack rows with nothing to say so.
    this.saving[0].disabled = !settings.done || settings.working;
    this.holder.classList.toggle("out-of-date", settings.stale);
    this.say(settings.key === this.saidOf ? this.remark : "");
  }

  /** Show the host's notes, and a remark of the browser's own until the sweep changes. */
  say(remark = "") {
    if (!this.news) return;
    const { key, stopped, done, positions, notes } = this.news.settings;
    [this.remark, this.saidOf] = [remark, key];
    const texts = [this.news.fault, remark, stopped && `${stopped} It has ${done} of ${positions.length} values.`];
    const said = [...texts, ...notes].filter(Boolean).join("\n");
    if (said !== this.said.textContent) this.said.textContent = said;
  }

  /**
   * Draw the chart, with a cursor and rings at the view on show.
   * @param {Lab.SweepPlace} [here]
   */
  mark(here) {
    if (!this.news) return;
    const { chart: described, figure } = this.news;
    const { key } = described.layout;
    if (key !== this.chart?.described.layout.key) this.makeChart();
    const y = here?.y ?? [];
    const rings = { key: JSON.stringify(here), x: { data: y.map(() => here.x) }, y: { data: y } };
    const data = [...described.data.slice(0, -1), rings];
    this.here = here?.x ?? null;
    const shown = JSON.stringify([data.map((piece) => piece.key), described.labels, described.limits, figure?.key]);
    if (shown === this.shown) return;
    this.shown = shown;
    this.chart.show({ ...described, data }, figure);
    this.chart.follow(this.here);
    this.chart.area.ariaLabel = `${described.caption}. Click, or use the arrow keys, to go to a value.`;
  }

  makeChart() {
    this.dropChart();
    this.chart = new SweepChart(({ at }) => this.goTo(this.nearest(at[0])));
    Object.assign(this.chart.area, { tabIndex: 0, role: "application", onkeydown: (event) => this.step(event) });
    this.holder.append(this.chart.node);
    this.unzoom.replaceChildren(this.chart.reset);
  }

  dropChart() {
    this.chart?.remove();
    this.chart?.node.remove();
    this.chart = this.shown = null;
  }

  /** The values that can be gone to. A saved page has only those of its slider. */
  get positions() {
    const { positions, fields: { x } } = this.news.settings;
    if (!this.questions.news.isStored) return positions;
    return this.frame.controls.built.get(x)?.spec.stops?.map(String) ?? [];
  }

  /** The index of the one that is nearest on the chart. */
  nearest(x) {
    const [{ positions }, { log }] = [this, this.news.settings.fields];
    const scale = log?.includes("x") ? Math.log : Number;
    const distances = positions.map((at) => Math.abs(scale(Number(at)) - scale(x)));
    return Math.max(0, distances.indexOf(Math.min(...distances)));
  }

  step(event) {
    if (!(event.key in STEPS)) return;
    event.preventDefault();
    const [{ positions }, name] = [this, this.news.settings.fields.x];
    const { waiting, sent } = this.frame.controls;
    const [at, by] = [Number(waiting[name] ?? sent[name] ?? this.frame.state.values[name]), STEPS[event.key]];
    const from = this.nearest(at);
    // From between two values, a step goes to the next of them.
    const to = Math.abs(by) === 1 && by * (positions[from] - at) > 0 ? from : from + by;
    this.goTo(Math.max(0, Math.min(positions.length - 1, to)));
  }

  goTo(index) {
    this.film.stop(false);
    if (index in this.positions) this.setSlider(this.news.settings.fields.x, this.positions[index]);
  }

  setSlider(name, text) {
    const { controls } = this.frame;
    const control = controls.built.get(name);
    control?.show(text);
    if (control) controls.set(control.spec, text);
  }
}

// What a sweep asks for. The slider and the first readout are always on show, and the rest is folded away.

import { arrange, element, icon } from "../dom.js";
import { NumberBox } from "../textbox.js";

export class Settings {
  others = element(".several", { role: "group", "aria-label": "Readouts to plot" });
  ticks = new Map();

  /** `change` is given fields of the link, without their prefix. */
  constructor(change) {
    this.change = change;
    this.slider = element("select", {
      "aria-label": "Slider to sweep",
      onchange: () => change({ x: this.slider.value }),
    });
    this.first = element("select", { "aria-label": "Readout to plot", onchange: () => this.plot([this.first.value]) });
    this.choices = [this.first, element("span.against", {}, "against"), this.slider];
    const box = (name, label) => {
      const made = new NumberBox({ "aria-label": `Sweep: ${label.toLowerCase()}` }, (text) => change({ [name]: text }));
      return { name, box: made, node: element("label", {}, label, made.node) };
    };
    this.boxes = [box("from", "From"), box("to", "To"), box("count", "Values")];
    const onchange = () => change({ log: this.logs.filter((log) => log.checked).map((log) => log.value).join(",") });
    this.logs = ["x", "y"].map((value) => element("input", { type: "checkbox", value, onchange }));
    const logs = this.logs.map((log) => element("label.switch", {}, log, `Logarithmic ${log.value}`));
    const range = element(".range", {}, ...this.boxes.map(({ node }) => node));
    this.more = element(".more", { hidden: true }, range, this.others, element(".several", {}, ...logs));
    const about = { type: "button", title: "The range, more readouts, and logarithmic axes", "aria-expanded": false };
    this.toggle = element("button.quiet", { ...about, onclick: () => this.unfold() }, "Range", icon("menu"));
  }

  unfold() {
    this.more.hidden = !this.more.hidden;
    this.toggle.setAttribute("aria-expanded", !this.more.hidden);
    this.more.scrollIntoView({ block: "nearest" });
  }

  commit() {
    for (const { box } of this.boxes) box.commit();
  }

  plot(labels) {
    this.shown = labels;
    this.change(Object.fromEntries(labels.map((label, i) => [`y${i + 1}`, label])));
  }

  /**
   * @param {Lab.SweepSettings} settings
   * @param {Lab.SweepNews["sliders"]} sliders
   */
  show({ fields, label, shown, offered, most }, sliders) {
    const { x, log = "" } = fields;
    this.shown = shown;
    offer(this.slider, sliders.some(([name]) => name === x) ? sliders : [[x, label], ...sliders], x);
    const several = shown.length > 1 ? [["", `${shown.length} readouts`]] : [];
    offer(this.first, [...several, ...offered.map((one) => [one, one])], several.length ? "" : shown[0]);
    for (const { name, box } of this.boxes) box.show(fields[name]);
    for (const box of this.logs) box.checked = log.includes(box.value);
    const tickOf = (one) => {
      if (!this.ticks.has(one)) this.ticks.set(one, this.tick(one));
      const node = this.ticks.get(one);
      const checked = shown.includes(one);
      Object.assign(node.firstChild, { checked, disabled: shown.length === (checked ? 1 : most) });
      return node;
    };
    arrange(this.others, offered.length > 1 ? offered.map(tickOf) : []);
  }

  tick(label) {
    const onchange = () => this.plot([...this.shown.filter((one) => one !== label), ...(box.checked ? [label] : [])]);
    const box = element("input", { type: "checkbox", onchange });
    return element("label.switch", {}, box, label);
  }
}

// A menu that is rebuilt closes, and news comes often while a sweep fills in.
function offer(select, options, chosen) {
  const key = JSON.stringify([...options]);
  if (key !== select.offered) select.replaceChildren(...options.map(([value, label]) => new Option(label, value)));
  select.offered = key;
  if (select.value !== chosen) select.value = chosen;
}

// The controls of a model, as shell/controls.py describes them. Values travel as the text of a link.

import { arrange, element, paintTrack, shortNumber } from "../dom.js";

export function numberControl(spec, set, approach = (_value) => {}) {
  const { stops } = spec;
  const [min, max, step] = stops ? [0, stops.length - 1, 1] : spec.range;
  const slider = element("input", { type: "range", min, max, step, "aria-label": spec.label });
  const box = element("input", {
    type: "text",
    "aria-label": `${spec.label}, exact value`,
    autocomplete: "off",
    spellcheck: false,
  });
  let exact = "";
  // The box shows five digits at rest, and all of them while it is edited.
  const rest = () => (box.value = exact.length > 7 ? shortNumber(Number(exact), 5) : exact.replace("-", "−"));
  const nearest = (value) =>
    stops.reduce((best, stop, i) => (Math.abs(stop - value) < Math.abs(stops[best] - value) ? i : best), 0);
  const show = (text) => {
    exact = text;
    slider.value = stops ? nearest(Number(text)) : text;
    slider.setAttribute("aria-valuetext", text);
    paintTrack(slider);
    if (!box.matches(":focus") || !box.dataset.edited) rest();
  };
  slider.oninput = () => {
    show(String(stops ? stops[slider.value] : Number(Number(slider.value).toPrecision(12))));
    set(exact, true);
  };
  slider.onchange = () => set(exact);
  slider.onpointerenter = slider.onpointerdown = slider.onfocus = () => approach(Number(exact));
  box.onfocus = () => {
    box.value = exact;
    box.select();
  };
  box.oninput = () => (box.dataset.edited = "yes");
  const commit = () => {
    if (!box.dataset.edited) return;
    delete box.dataset.edited;
    set(box.value.trim());
  };
  box.onchange = commit;
  box.onblur = () => {
    commit();
    rest();
  };
  const node = element(".control.number", {}, element("span.label", {}, spec.label), slider, box);
  if (spec.colour) node.style.setProperty("--tint", `var(--${spec.colour})`);
  return { node, show, commit };
}

function choiceControl(spec, set) {
  const select = element(
    "select",
    { onchange: () => set(select.value) },
    ...spec.options.map(([label, value]) => new Option(label, value)),
  );
  select.setAttribute("aria-label", spec.label);
  return {
    node: element("label.control.choice", {}, element("span.label", {}, spec.label), select),
    show: (text) => (select.value = text),
  };
}

function severalControl(spec, set) {
  const chosen = () => boxes.filter((box) => box.checked).map((box) => box.value).join(",");
  const boxes = spec.options.map(([, value]) =>
    element("input", { type: "checkbox", value, onchange: () => set(chosen()) })
  );
  const labels = boxes.map((box, i) => element("label.switch", {}, box, spec.options[i][0]));
  const node = element(
    ".control.several",
    { role: "group", "aria-label": spec.label },
    element("span.label", {}, spec.label),
    ...labels,
  );
  return { node, show: (text) => boxes.forEach((box) => (box.checked = text.split(",").includes(box.value))) };
}

function switchControl(spec, set) {
  const box = element("input", { type: "checkbox", onchange: () => set(box.checked ? "1" : "0") });
  return { node: element("label.control.switch", {}, box, spec.label), show: (text) => (box.checked = text === "1") };
}

function textControl(spec, set) {
  const box = element("input", { type: "text", onchange: () => set(box.value) });
  return {
    node: element("label.control.choice", {}, element("span.label", {}, spec.label), box),
    show: (text) => (box.value = text),
  };
}

function buttonControl(spec, set) {
  return {
    node: element("button.control.primary", { type: "button", onclick: () => set("1") }, spec.label),
    show() {},
  };
}

const CONTROLS = {
  number: numberControl,
  one: choiceControl,
  several: severalControl,
  switch: switchControl,
  text: textControl,
  button: buttonControl,
};

export class Controls {
  main = element(".main-controls");
  sections = element(".sections");
  built = new Map();
  folds = new Map();
  shown = [];
  waiting = {};
  sent = {};
  serial = 0;
  isAhead = false;

  /** `ahead` may know a slider's result already, and `preview` then shows it, or with null the server's again. */
  constructor(send, ahead, preview) {
    this.send = send;
    this.ahead = ahead;
    this.preview = preview;
  }

  get busy() {
    return Object.keys({ ...this.sent, ...this.waiting }).length > 0;
  }

  // One change is in flight at a time, and the newest waits for it: a drag never builds up a queue.
  set(spec, text, isDragged = false) {
    const { name } = spec;
    if (
      spec.kind === "number" && !(name in this.waiting) &&
      (this.sent[name] ?? (!this.busy && this.values[name])) === text
    ) return;
    this.waiting[name] = text;
    const isAlone = Object.keys({ ...this.sent, ...this.waiting }).length === 1;
    const known = isAlone && spec.kind === "number" && this.ahead.at(spec, Number(text), isDragged);
    this.isAhead = Boolean(known);
    if (known) this.preview(known);
    clearTimeout(this.resting);
    // What the browser has shown by itself, the server need only hear of when the drag rests.
    this.resting = known && isDragged ? setTimeout(() => this.flush(), 200) : null;
    if (!this.resting) this.flush();
  }

  flush() {
    this.resting = null;
    if (Object.keys(this.sent).length || !Object.keys(this.waiting).length) return;
    [this.sent, this.waiting] = [this.waiting, {}];
    this.serial = this.send({ type: "set", values: this.sent });
  }

  /** Send what is typed but not entered. A tap on a button does not take the focus from a box on every phone. */
  commit() {
    for (const [, control] of this.shown) control.commit?.();
    this.flush();
  }

  /** Drop what has not been sent, since a preset or a link replaces it. */
  drop() {
    clearTimeout(this.resting);
    [this.waiting, this.resting] = [{}, null];
  }

  forget() {
    this.built.clear();
    this.folds.clear();
    this.drop();
  }

  build({ main = [], sections = [] }) {
    this.shown = [];
    const nodeOf = (spec) => {
      const key = JSON.stringify(spec);
      if (!this.built.has(key)) {
        this.built.set(
          key,
          CONTROLS[spec.kind](
            spec,
            (text, isDragged) => this.set(spec, text, isDragged),
            (value) => this.ahead.at(spec, value, true),
          ),
        );
      }
      const control = this.built.get(key);
      control.node.title = spec.tip;
      control.node.dataset.name = spec.name;
      this.shown.push([spec.name, control]);
      return control.node;
    };
    arrange(this.main, main.map(nodeOf));
    const sectionOf = ({ heading, controls }) => {
      if (!this.folds.has(heading)) {
        this.folds.set(
          heading,
          element(heading ? "details" : "div", {}, heading && element("summary", {}, heading), element(".stack")),
        );
      }
      arrange(this.folds.get(heading).lastChild, controls.map(nodeOf));
      return this.folds.get(heading);
    };
    arrange(this.sections, sections.map(sectionOf));
  }

  show({ values, acknowledged }) {
    this.values = values;
    if (acknowledged >= this.serial) {
      this.sent = {};
      if (!this.isAhead || !this.busy) this.preview(null);
    }
    for (const [name, control] of this.shown) {
      if (name in values && !(name in this.sent) && !(name in this.waiting)) control.show(values[name]);
    }
    if (!this.resting) this.flush();
  }
}

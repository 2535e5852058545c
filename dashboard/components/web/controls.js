// The controls of a model, as components/controls.py describes them. Values travel as the text of a link.

function numberControl(spec, set) {
  const { stops } = spec;
  const [min, max, step] = stops ? [0, stops.length - 1, 1] : spec.range;
  const slider = element("input", { type: "range", min, max, step, "aria-label": spec.label });
  const box = element("input", { type: "text", "aria-label": `${spec.label}, exact value`, autocomplete: "off", spellcheck: false });
  let exact = "";
  // The box shows five digits at rest, and all of them while it is edited.
  const rest = () => (box.value = exact.length > 7 ? shortNumber(Number(exact), 5) : exact.replace("-", "−"));
  const nearest = (value) => stops.reduce((best, stop, i) => (Math.abs(stop - value) < Math.abs(stops[best] - value) ? i : best), 0);
  const show = (text) => {
    exact = text;
    slider.value = stops ? nearest(Number(text)) : text;
    slider.setAttribute("aria-valuetext", text);
    paintTrack(slider);
    if (!box.matches(":focus") || !box.dataset.edited) rest();
  };
  slider.oninput = () => {
    show(String(stops ? stops[slider.value] : Number(Number(slider.value).toPrecision(12))));
    set(exact);
  };
  box.onfocus = () => {
    box.value = exact;
    box.select();
  };
  box.oninput = () => (box.dataset.edited = "yes");
  box.onchange = () => {
    delete box.dataset.edited;
    set(box.value.trim());
  };
  box.onblur = () => {
    delete box.dataset.edited;
    rest();
  };
  const node = element(".control.number", {}, element("span.label", {}, spec.label), slider, box);
  if (spec.colour) node.style.setProperty("--tint", `var(--${spec.colour})`);
  return { node, show };
}

function choiceControl(spec, set) {
  const select = element("select", { onchange: () => set(select.value) }, ...spec.options.map(([label, value]) => new Option(label, value)));
  select.setAttribute("aria-label", spec.label);
  return { node: element("label.control.choice", {}, element("span.label", {}, spec.label), select), show: (text) => (select.value = text) };
}

function severalControl(spec, set) {
  const chosen = () => boxes.filter((box) => box.checked).map((box) => box.value).join(",");
  const boxes = spec.options.map(([, value]) => element("input", { type: "checkbox", value, onchange: () => set(chosen()) }));
  const labels = boxes.map((box, i) => element("label.switch", {}, box, spec.options[i][0]));
  const node = element(".control.several", { role: "group", "aria-label": spec.label }, element("span.label", {}, spec.label), ...labels);
  return { node, show: (text) => boxes.forEach((box) => (box.checked = text.split(",").includes(box.value))) };
}

function switchControl(spec, set) {
  const box = element("input", { type: "checkbox", onchange: () => set(box.checked ? "1" : "0") });
  return { node: element("label.control.switch", {}, box, spec.label), show: (text) => (box.checked = text === "1") };
}

function textControl(spec, set) {
  const box = element("input", { type: "text", onchange: () => set(box.value) });
  return { node: element("label.control.choice", {}, element("span.label", {}, spec.label), box), show: (text) => (box.value = text) };
}

function buttonControl(spec, set) {
  return { node: element("button.control.primary", { type: "button", onclick: () => set("1") }, spec.label), show() {} };
}

const CONTROLS = { number: numberControl, one: choiceControl, several: severalControl, switch: switchControl, text: textControl, button: buttonControl };

// Move nodes only where needed, so that a slider keeps the focus and the drag.
function arrange(parent, nodes) {
  for (const child of [...parent.children]) if (!nodes.includes(child)) child.remove();
  nodes.forEach((node, i) => parent.children[i] !== node && parent.insertBefore(node, parent.children[i] ?? null));
}

class Controls {
  constructor(send) {
    Object.assign(this, { send, built: new Map(), folds: new Map(), shown: [], waiting: {}, sent: {}, serial: 0 });
    this.main = element(".main-controls");
    this.sections = element(".sections");
  }

  get busy() {
    return Object.keys({ ...this.sent, ...this.waiting }).length > 0;
  }

  // One change is in flight at a time, and the newest waits for it: a drag never builds up a queue.
  set(name, text) {
    this.waiting[name] = text;
    this.flush();
  }

  flush() {
    if (Object.keys(this.sent).length || !Object.keys(this.waiting).length) return;
    [this.sent, this.waiting] = [this.waiting, {}];
    this.serial = this.send({ type: "set", values: this.sent });
  }

  forget() {
    this.built.clear();
    this.folds.clear();
    this.waiting = {};
  }

  build({ main = [], sections = [] }) {
    this.shown = [];
    const nodeOf = (spec) => {
      const key = JSON.stringify(spec);
      if (!this.built.has(key)) this.built.set(key, CONTROLS[spec.kind](spec, (text) => this.set(spec.name, text)));
      const control = this.built.get(key);
      control.node.title = spec.tip;
      control.node.dataset.name = spec.name;
      this.shown.push([spec.name, control]);
      return control.node;
    };
    arrange(this.main, main.map(nodeOf));
    const sectionOf = ({ heading, controls }) => {
      if (!this.folds.has(heading)) {
        this.folds.set(heading, element(heading ? "details" : "div", {}, heading && element("summary", {}, heading), element(".stack")));
      }
      arrange(this.folds.get(heading).lastChild, controls.map(nodeOf));
      return this.folds.get(heading);
    };
    arrange(this.sections, sections.map(sectionOf));
  }

  show({ values, acknowledged }) {
    if (acknowledged >= this.serial) this.sent = {};
    for (const [name, control] of this.shown) {
      if (name in values && !(name in this.sent) && !(name in this.waiting)) control.show(values[name]);
    }
    this.flush();
  }
}

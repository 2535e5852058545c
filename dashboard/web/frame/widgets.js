// One control of each kind that shell/controls.py describes.
// `fit` gives a control new limits or options in place, so that it keeps the focus and what is being typed.

import { element, paintTrack } from "../dom.js";
import { NumberBox, TextBox } from "../textbox.js";

/**
 * `approach` hears that the slider may soon be dragged, and `release` that it has been let go.
 * @param {Partial<Lab.Control>} spec
 */
export function numberControl(spec, set, { approach = (_value) => {}, release }) {
  const slider = element("input", { type: "range" });
  const [label, box] = [element("span.label"), new NumberBox({}, set)];
  let [exact, stops] = ["", null];
  const nearest = (value) =>
    stops.reduce((best, stop, i) => (Math.abs(stop - value) < Math.abs(stops[best] - value) ? i : best), 0);
  const place = () => {
    slider.value = stops ? nearest(Number(exact)) : exact;
    slider.setAttribute("aria-valuetext", exact);
    paintTrack(slider);
  };
  const show = (text) => {
    box.show(exact = text);
    place();
  };
  const fit = (described) => {
    label.textContent = described.label;
    slider.setAttribute("aria-label", described.label);
    box.node.setAttribute("aria-label", `${described.label}, exact value`);
    stops = described.stops;
    [slider.min, slider.max, slider.step] = stops ? [0, stops.length - 1, 1] : described.range;
    place();
  };
  slider.oninput = () => {
    box.isEdited = false; // A finger on the slider may leave the focus in the box.
    show(String(stops ? stops[slider.value] : Number(Number(slider.value).toPrecision(12))));
    set(exact, true);
  };
  slider.onchange = () => release();
  slider.onpointerenter = slider.onpointerdown = slider.onfocus = () => approach(Number(exact));
  const node = element(".control.number", {}, label, slider, box.node);
  if (spec.colour) node.style.setProperty("--tint", `var(--${spec.colour})`);
  fit(spec);
  return { node, show, fit, commit: () => box.commit() };
}

/** @param {Lab.Control} spec */
function choiceControl(spec, set) {
  const select = element("select", { "aria-label": spec.label, onchange: () => set(select.value) });
  const fit = ({ options = [] }) => {
    const chosen = select.value;
    select.replaceChildren(...options.map(([label, value]) => new Option(label, value, false, value === chosen)));
  };
  fit(spec);
  return {
    node: element("label.control.choice", {}, element("span.label", {}, spec.label), select),
    show: (text) => (select.value = text),
    fit,
  };
}

/** @param {Lab.Control} spec */
function severalControl(spec, set) {
  const node = element(".control.several", { role: "group", "aria-label": spec.label });
  let boxes = [];
  const chosen = () => boxes.filter((box) => box.checked).map((box) => box.value).join(",");
  const show = (text) => boxes.forEach((box) => (box.checked = text.split(",").includes(box.value)));
  const fit = ({ options = [] }) => {
    const text = chosen();
    boxes = options.map(([, value]) => element("input", { type: "checkbox", value, onchange: () => set(chosen()) }));
    const labels = boxes.map((box, i) => element("label.switch", {}, box, options[i][0]));
    node.replaceChildren(element("span.label", {}, spec.label), ...labels);
    show(text);
  };
  fit(spec);
  return { node, show, fit };
}

/** @param {Lab.Control} spec */
function switchControl(spec, set) {
  const box = element("input", { type: "checkbox", onchange: () => set(box.checked ? "1" : "0") });
  return { node: element("label.control.switch", {}, box, spec.label), show: (text) => (box.checked = text === "1") };
}

/** @param {Lab.Control} spec */
function textControl(spec, set) {
  const box = new TextBox({}, set);
  return {
    node: element("label.control.choice", {}, element("span.label", {}, spec.label), box.node),
    show: (text) => box.show(text),
    commit: () => box.commit(),
  };
}

/** @param {Lab.Control} spec */
function buttonControl(spec, set) {
  // The second click of a double click would land on the button that has taken this one's place.
  const onclick = (event) => event.detail > 1 || set("1");
  return { node: element("button.control.primary", { type: "button", onclick }, spec.label), show() {} };
}

/** @type {Record<Lab.Control["kind"], Function>} */
export const WIDGETS = {
  number: numberControl,
  one: choiceControl,
  several: severalControl,
  switch: switchControl,
  text: textControl,
  button: buttonControl,
};

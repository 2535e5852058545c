// The drawing pad. Points move here at once; the curve through them comes back from the server.

import { element } from "../dom.js";
import { numberControl } from "../frame/widgets.js";
import { connect } from "../panel/channel.js";
import { View } from "../view.js";
import { Diagram } from "./diagram.js";
import { Undo } from "./undo.js";

// How near, in pixels, a press must be to a point or a crossing.
const NEAR = { touch: { point: 20, crossing: 16 }, other: { point: 12, crossing: 10 } };
const NO_CURVE = { points: [], crossings: [] };

const KEY_MOVES = {
  ArrowLeft: [-1, 0, 0],
  ArrowRight: [1, 0, 0],
  ArrowDown: [0, -1, 0],
  ArrowUp: [0, 1, 0],
  PageDown: [0, 0, -1],
  PageUp: [0, 0, 1],
  "-": [0, 0, -1],
  "+": [0, 0, 1],
};

function nearest(places, to) {
  const distances = places.map(([x, y]) => Math.hypot(x - to[0], y - to[1]));
  const distance = Math.min(...distances);
  return { index: distances.indexOf(distance), distance };
}

const newGesture = () => String(Math.random());

class Pad extends View {
  points = [];
  outline = NO_CURVE;
  chosen = 0;
  /** The steps that wait to be sent, and those that wait for their answer. */
  unsent = [];
  sent = [];
  /** Changes with one name are undone together. */
  gesture = "";
  grip = null;
  pressed = null;
  /** A crossing under the gripped point, and where the press began. */
  beneath = null;

  constructor(model, send) {
    super();
    this.model = model;
    this.send = send;
    this.serial = model.acknowledged;
    const { reach } = model;
    this.diagram = new Diagram(reach, (i) => {
      this.chosen = i;
      this.draw();
    });
    const pad = this.pad = this.diagram.node;
    pad.onpointerdown = (event) => this.press(event);
    pad.onpointermove = (event) => this.drag(event);
    pad.onpointerup = () => this.release();
    pad.onpointercancel = () => (this.grip = null);
    // A finger on a point drags it. Anywhere else it scrolls the page, and only a tap acts.
    pad.addEventListener("touchstart", (event) => this.grip && event.preventDefault(), { passive: false });
    pad.onclick = () => this.click();
    pad.onkeydown = (event) => this.onKey(event);

    this.height = numberControl(
      { label: "Height", range: [-reach, reach, 0.05] },
      (text, isDragged) => this.setHeight(text, isDragged),
      { release: () => (this.gesture = newGesture()) },
    );
    this.height.node.title = "The height of the chosen point. Higher points are drawn larger.";
    const button = (text, title, onclick) => element("button.quiet", { type: "button", title, onclick }, text);
    this.adder = button("Add", "Add a point between the chosen one and the next", () => this.addBeside());
    this.remover = button("Delete", "Delete the chosen point", () => this.deleteChosen());
    this.clearer = button("Clear", "Start a new drawing", () => this.change([], 0));
    this.undo = new Undo(this, (move) => this.ask({ move }));
    this.hint = element("p.hint", { role: "status" });
    const tools = element(".bar.tools", {}, this.undo.node, this.adder, this.remover, this.clearer);
    this.node = element(".pad-root", {}, tools, this.hint, pad, element(".bar", {}, this.height.node));
    this.node.pad = this;
    this.join();
  }

  get busy() {
    return this.unsent.length > 0 || this.model.acknowledged < this.serial;
  }

  commit() {
    this.height.commit();
  }

  receive(model) {
    const isNew = model.outline.key !== this.model.outline.key || this.outline === NO_CURVE;
    this.model = model;
    if (isNew) this.diagram.showCurve(this.outline = model.outline);
    this.hear();
  }

  // One message is in flight at a time. Until all are answered, the server's points are older than ours.
  hear() {
    if (this.model.acknowledged < this.serial) return;
    [this.sent, this.unsent] = [this.unsent, []];
    if (this.sent.length) return this.send({ steps: this.sent, serial: ++this.serial });
    const numbers = this.model.points ? this.model.points.split(",").map(Number) : [];
    const wasLast = this.chosen >= this.points.length - 1 && this.points.length > 0;
    this.points = Array.from({ length: numbers.length / 3 }, (_, i) => numbers.slice(3 * i, 3 * i + 3));
    // Whoever was drawing in order goes on from the end, also after an undo.
    const last = Math.max(0, this.points.length - 1);
    this.chosen = wasLast ? last : Math.min(this.chosen, last);
    this.draw();
  }

  ask(step) {
    if (step.gesture && step.gesture === this.unsent.at(-1)?.gesture) this.unsent.pop();
    this.unsent.push(step);
    this.hear();
  }

  change(points, chosen = this.chosen, gesture = newGesture()) {
    // After an undo or a switch, only the server knows the points. An edit of the old ones would cancel it.
    if ([...this.sent, ...this.unsent].some((step) => !step.gesture)) return;
    const tidy = (value) => Number(Math.min(this.model.reach, Math.max(-this.model.reach, value)).toFixed(2));
    [this.points, this.chosen] = [points.map((point) => point.map(tidy)), chosen];
    if (!points.length) this.diagram.showCurve(this.outline = NO_CURVE);
    this.ask({ points: this.points.flat().join(), gesture });
    this.draw();
  }

  move(point, gesture) {
    this.change(this.points.map((old, i) => (i === this.chosen ? point : old)), this.chosen, gesture);
  }

  placeOf(event) {
    const { x, y } = new DOMPoint(event.clientX, event.clientY).matrixTransform(this.pad.getScreenCTM().inverse());
    return [x, -y];
  }

  press(event) {
    this.pressed = null;
    if (event.button) return;
    this.commit(); // A typed height is for the point that was chosen until now.
    const [place, pixel] = [this.placeOf(event), 1 / this.pad.getScreenCTM().a];
    const near = NEAR[event.pointerType] ?? NEAR.other;
    const point = nearest(this.points, place);
    const crossing = nearest(this.outline.crossings.map((one) => one.place), place);
    const isOnPoint = point.distance < near.point * pixel;
    const isOnCrossing = crossing.distance < near.crossing * pixel;
    // A point that lies on a crossing is chosen and dragged like any other. A second click on it switches.
    if (isOnCrossing && !(isOnPoint && point.distance < crossing.distance + 2 * pixel)) {
      this.pressed = { crossing: crossing.index };
    } else if (isOnPoint) {
      const isAgain = isOnCrossing && this.chosen === point.index;
      this.beneath = isAgain ? { crossing: crossing.index, place, slack: 3 * pixel } : null;
      this.chosen = point.index;
      this.gesture = newGesture();
      this.grip = [this.points[this.chosen][0] - place[0], this.points[this.chosen][1] - place[1]];
      this.pad.setPointerCapture(event.pointerId);
      event.preventDefault();
      this.draw();
      this.focus();
    } else this.pressed = { place };
  }

  drag(event) {
    if (!this.grip || !this.points.length) return;
    const [x, y] = this.placeOf(event);
    if (this.beneath && nearest([this.beneath.place], [x, y]).distance < this.beneath.slack) return;
    this.beneath = null;
    this.move([x + this.grip[0], y + this.grip[1], this.points[this.chosen][2]], this.gesture);
  }

  release() {
    if (this.grip && this.beneath) this.switchAt(this.beneath.crossing);
    this.grip = null;
  }

  // A click continues from the chosen point wherever it falls, so that a knot can be drawn over its own strands.
  click() {
    const { place, crossing } = this.pressed ?? {};
    this.pressed = null;
    if (place) this.insert([...place, this.points[this.chosen]?.[2] ?? 0]);
    else if (crossing != null) this.switchAt(crossing);
  }

  switchAt(index) {
    const crossing = this.outline.crossings[index];
    if (crossing) this.ask({ switch: crossing.place });
  }

  addBeside() {
    const { points, chosen } = this;
    const [here, next] = [points[chosen], points[(chosen + 1) % points.length]];
    const corner = [[-1, -1, 0], [1, -1, 0], [0, 1, 0]][points.length];
    this.insert(corner ?? here.map((value, k) => (value + next[k]) / 2));
    this.focus();
  }

  insert(point) {
    if (this.points.length >= this.model.most_points) return;
    const at = Math.min(this.chosen + 1, this.points.length);
    this.change([...this.points.slice(0, at), point, ...this.points.slice(at)], at);
  }

  deleteChosen() {
    this.change(this.points.filter((_, i) => i !== this.chosen), Math.max(0, this.chosen - 1));
  }

  setHeight(text, isDragged) {
    const [height, point] = [Number(text.replace("−", "-").replace(",", ".")), this.points[this.chosen]];
    if (!point || !text || !Number.isFinite(height)) this.draw();
    else if (height !== point[2]) this.move([point[0], point[1], height], `height ${this.chosen} ${this.gesture}`);
    if (!isDragged) this.gesture = newGesture();
  }

  onKey(event) {
    const crossing = [...this.diagram.crossings.children].indexOf(event.target);
    const [step, point] = [KEY_MOVES[event.key], this.points[this.chosen]];
    if (event.ctrlKey || event.metaKey) return;
    if (crossing >= 0) {
      if (!["Enter", " "].includes(event.key)) return;
      this.switchAt(crossing);
    } else if (step && point) {
      if (!event.repeat) this.gesture = newGesture();
      this.move(point.map((value, k) => value + step[k] * (event.shiftKey ? 0.25 : 0.05)), this.gesture);
    } else if (["Delete", "Backspace"].includes(event.key)) this.deleteChosen();
    else return;
    event.preventDefault();
    event.stopPropagation();
    if (crossing < 0) this.focus();
  }

  focus() {
    this.diagram.handles.children[this.chosen]?.focus({ preventScroll: true, focusVisible: !this.grip });
  }

  draw() {
    const { points, chosen, model } = this;
    this.diagram.showPoints(points, chosen);
    this.height.show(String(points[chosen]?.[2] ?? 0));
    this.height.node.inert = this.remover.disabled = this.clearer.disabled = !points.length;
    this.adder.disabled = points.length >= model.most_points;
    const isEditing = [...this.sent, ...this.unsent].some((step) => step.gesture);
    this.undo.show(model.history && { ...model.history, undo: model.history.undo || isEditing });
    this.hint.textContent = this.advice();
  }

  advice() {
    const { points, model, outline: { crossings } } = this;
    const click = matchMedia("(pointer: coarse)").matches ? "Tap" : "Click";
    if (model.refusal) return model.refusal;
    if (points.length >= model.most_points) return `This is the limit of ${points.length} points.`;
    if (points.length < 3) return `${click} to place points, in order.`;
    if (crossings.some(({ bridge }) => !bridge)) return `Strands touch. ${click} a ring to weave them.`;
    return crossings.length
      ? `Drag a point. ${click} a crossing to switch it.`
      : `Drag a point, or ${click.toLowerCase()} to add the next.`;
  }
}

export const render = (context) => connect(context, (first, send) => new Pad(first, send));

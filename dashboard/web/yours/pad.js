// The drawing pad. Points move here at once; the curve through them comes back from the server.

import { element } from "../dom.js";
import { numberControl } from "../frame/widgets.js";
import { connect } from "../panel/channel.js";
import { View } from "../view.js";
import { Diagram } from "./diagram.js";
import { Hand, newGesture } from "./hand.js";
import { Undo } from "./undo.js";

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

class Pad extends View {
  points = [];
  outline = NO_CURVE;
  chosen = 0;
  /** The steps that wait to be sent, and those that wait for their answer. */
  unsent = [];
  sent = [];
  /** Changes with one name are undone together. */
  gesture = "";
  hand = new Hand(this);

  constructor(model, send) {
    super();
    this.model = model;
    this.send = send;
    this.serial = model.acknowledged;
    const { reach } = model;
    this.diagram = new Diagram(reach, (index) => this.choose(index));
    const pad = this.pad = this.diagram.node;
    pad.onpointerdown = (event) => this.press(event);
    pad.onpointermove = (event) => {
      // A quick stroke has more places than the screen has frames.
      const events = event.getCoalescedEvents?.() ?? [];
      for (const one of events.length ? events : [event]) this.hand.move(this.placeOf(one));
    };
    pad.onpointerup = () => this.release();
    pad.onpointercancel = () => this.hand.cancel();
    pad.addEventListener("touchstart", (event) => this.hand.takesDrag && event.preventDefault(), { passive: false });
    // The browser would give the focus, and so the choice, to whichever point it finds near.
    pad.onmousedown = (event) => event.preventDefault();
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
    this.undo = new Undo(this, (move) => {
      this.hand.interrupt();
      this.ask({ move });
    });
    this.hint = element("p.hint", { role: "status" });
    const tools = element(".bar.tools", {}, this.undo.node, this.adder, this.remover, this.clearer);
    this.node = element(".pad-root", {}, tools, this.hint, pad, element(".bar", {}, this.height.node));
    this.node.pad = this;
    this.join();
  }

  get busy() {
    return this.unsent.length > 0 || this.model.acknowledged < this.serial;
  }

  /** Whether points have moved since the curve on show was made. */
  get isEditing() {
    return [...this.sent, ...this.unsent].some((step) => step.gesture);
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
    const isAnswer = this.sent.length > 0;
    [this.sent, this.unsent] = [this.unsent, []];
    if (this.sent.length) return this.send({ steps: this.sent, serial: ++this.serial });
    const numbers = this.model.points ? this.model.points.split(",").map(Number) : [];
    // A preset or Back has brought another drawing.
    if (!isAnswer && String(numbers) !== String(this.points)) this.hand.trail = null;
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

  change(points, chosen = this.chosen, gesture = newGesture(), overrules = false) {
    // After an undo or a switch, only the server knows the points. An edit of the old ones would cancel it.
    if (!overrules && [...this.sent, ...this.unsent].some((step) => !step.gesture)) return;
    this.hand.interrupt();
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
    if (event.button || !event.isPrimary) return this.hand.cancel();
    this.commit(); // A typed height is for the point that was chosen until now.
    this.hand.press(this.placeOf(event), 1 / this.pad.getScreenCTM().a, event.pointerType);
    this.pad.setPointerCapture(event.pointerId);
  }

  release() {
    if (!this.hand.held) return;
    this.hand.release();
    this.focus(false);
  }

  choose(index) {
    this.chosen = index;
    this.draw();
  }

  switchAt(index) {
    const crossing = this.outline.crossings[index];
    if (crossing) this.ask({ switch: crossing.place });
  }

  addBeside() {
    const { points, chosen } = this;
    const [here, next] = [points[chosen], points[(chosen + 1) % points.length]];
    const corner = [[-1, -1, 0], [1, -1, 0], [0, 1, 0]][points.length];
    this.insert([corner ?? here.map((value, k) => (value + next[k]) / 2)]);
    this.focus();
  }

  insert(added, points = this.points, after = this.chosen, gesture = newGesture(), overrules = false) {
    const [room, at] = [this.model.most_points - points.length, Math.min(after + 1, points.length)];
    if (room <= 0) return;
    const taken = added.slice(0, room);
    this.change([...points.slice(0, at), ...taken, ...points.slice(at)], at + taken.length - 1, gesture, overrules);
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

  focus(focusVisible = true) {
    this.diagram.handles.children[this.chosen]?.focus({ preventScroll: true, focusVisible });
  }

  draw() {
    const { points, chosen, model } = this;
    this.diagram.showPoints(points, chosen);
    this.height.show(String(points[chosen]?.[2] ?? 0));
    this.height.node.inert = this.remover.disabled = this.clearer.disabled = !points.length;
    this.adder.disabled = points.length >= model.most_points;
    this.undo.show(model.history && { ...model.history, undo: model.history.undo || this.isEditing });
    this.hint.textContent = this.advice();
  }

  advice() {
    const { points, model, outline: { crossings } } = this;
    const click = matchMedia("(pointer: coarse)").matches ? "Tap" : "Click";
    if (model.refusal) return model.refusal;
    if (points.length >= model.most_points) return `This is the limit of ${points.length} points.`;
    if (points.length < 3) {
      return points.length
        ? `${click} to place points, in order.`
        : `Draw a line, or ${click.toLowerCase()} to place points in order.`;
    }
    if (crossings.some(({ bridge }) => !bridge)) return `Strands touch. ${click} a ring to weave them.`;
    return crossings.length
      ? `Drag a point. ${click} a crossing to switch it.`
      : `Drag a point, or ${click.toLowerCase()} to add the next.`;
  }
}

export const render = (context) => connect(context, (first, send) => new Pad(first, send));

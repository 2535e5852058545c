// The drawing pad. Points move here at once; the curve through them comes back from the server.

import { element, svgElement as shape } from "../dom.js";
import { numberControl } from "../frame/controls.js";
import { connect } from "../panel/channel.js";
import { View } from "../view.js";

const pathThrough = (points) => (points.length ? `M${points.map(([x, y]) => `${x} ${-y}`).join("L")}` : "");

function distanceToSegment([x, y], [ax, ay], [bx, by]) {
  const along = ((x - ax) * (bx - ax) + (y - ay) * (by - ay)) / ((bx - ax) ** 2 + (by - ay) ** 2 || 1);
  const t = Math.min(1, Math.max(0, along));
  return Math.hypot(x - ax - t * (bx - ax), y - ay - t * (by - ay));
}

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
  outline = [];
  outlineKey = null;
  chosen = 0;
  unsent = false;
  grip = null;

  constructor(model, send) {
    super();
    this.model = model;
    this.send = send;
    this.serial = model.acknowledged;
    const { reach } = model;
    const ticks = Array.from({ length: 9 }, (_, i) => reach * (i / 4 - 1));
    const grid = ticks.map((at) => `M${at} ${-reach}V${reach}M${-reach} ${at}H${reach}`).join("");
    this.guide = shape("path", { class: "guide" });
    this.curve = shape("g");
    this.handles = shape("g");
    const viewBox = [-1.06, -1.06, 2.12, 2.12].map((side) => side * reach).join(" ");
    const label = { role: "group", "aria-label": "Drawing pad" };
    this.pad = shape(
      "svg",
      { class: "pad", viewBox, ...label },
      shape("path", { class: "grid", d: grid }),
      this.guide,
      this.curve,
      this.handles,
    );
    this.pad.onpointerdown = (event) => this.press(event);
    this.pad.onpointermove = (event) => this.drag(event);
    this.pad.onpointerup = this.pad.onpointercancel = () => (this.grip = null);
    // A finger on a point drags it. Anywhere else it scrolls the page, and only a tap adds a point.
    this.pad.addEventListener("touchstart", (event) => event.target.closest(".point") && event.preventDefault(), {
      passive: false,
    });
    this.pad.onclick = (event) => this.pressedPoint || this.add(this.placeOf(event));
    this.pad.onkeydown = (event) => this.onKey(event);

    this.height = numberControl({ label: "Height", range: [-reach, reach, 0.05] }, (text) => this.setHeight(text));
    this.height.node.title = "The height of the chosen point. Higher points are drawn larger.";
    const button = (text, title, onclick) => element("button", { type: "button", title, onclick }, text);
    this.adder = button("Add", "Add a point after the chosen one", () => this.addBeside());
    this.remover = button("Delete", "Delete the chosen point", () => this.remove());
    const clear = button("Clear", "Start a new drawing", () => this.change([], 0));
    this.hint = element("p.hint");
    this.node = element(
      ".pad-root",
      {},
      this.hint,
      this.pad,
      element(".bar", {}, this.height.node, this.adder, this.remover, clear),
    );
    this.node.pad = this;
    this.join();
  }

  get busy() {
    return this.unsent || this.model.acknowledged < this.serial;
  }

  receive(model) {
    if (model.outline.key !== this.outlineKey) this.showOutline(model.outline.points);
    [this.model, this.outlineKey] = [model, model.outline.key];
    this.hear();
  }

  // One report is in flight at a time. Until all are answered, the server's points are older than ours.
  hear() {
    if (this.model.acknowledged < this.serial) return;
    if (this.unsent) {
      this.unsent = false;
      this.send({ points: this.points.flat().join(), serial: ++this.serial });
      return;
    }
    const numbers = this.model.points ? this.model.points.split(",").map(Number) : [];
    this.points = Array.from({ length: numbers.length / 3 }, (_, i) => numbers.slice(3 * i, 3 * i + 3));
    this.chosen = Math.max(0, Math.min(this.chosen, this.points.length - 1));
    this.draw();
  }

  change(points, chosen = this.chosen) {
    const tidy = (value) => Number(Math.min(this.model.reach, Math.max(-this.model.reach, value)).toFixed(2));
    Object.assign(this, { points: points.map((point) => point.map(tidy)), chosen, unsent: true });
    if (!points.length) this.showOutline([]);
    this.draw();
    this.hear();
  }

  move(point) {
    this.change(this.points.map((old, i) => (i === this.chosen ? point : old)));
  }

  placeOf(event) {
    const { x, y } = new DOMPoint(event.clientX, event.clientY).matrixTransform(this.pad.getScreenCTM().inverse());
    return [x, -y];
  }

  press(event) {
    this.pressedPoint = !event.button && event.target.closest(".point");
    if (!this.pressedPoint) return;
    const [x, y] = this.placeOf(event);
    // Points may overlap, so take the nearest and not the topmost.
    const distances = this.points.map((point) => Math.hypot(point[0] - x, point[1] - y));
    this.chosen = distances.indexOf(Math.min(...distances));
    this.grip = [this.points[this.chosen][0] - x, this.points[this.chosen][1] - y];
    this.pad.setPointerCapture(event.pointerId);
    event.preventDefault();
    this.draw();
    this.focus();
  }

  drag(event) {
    if (!this.grip || !this.points.length) return;
    const [x, y] = this.placeOf(event);
    this.move([x + this.grip[0], y + this.grip[1], this.points[this.chosen][2]]);
  }

  // A click on the curve adds a point there. Any other continues from the chosen point.
  add(place) {
    const { points, outline } = this;
    if (points.length >= this.model.most_points) return;
    let [after, height] = [this.chosen, points[this.chosen]?.[2] ?? 0];
    const near = 8 / this.pad.getScreenCTM().a;
    const hit = outline.find((point, i) => i && distanceToSegment(place, outline[i - 1], point) < near);
    if (hit && points.length > 2) {
      const distances = points.map((point, i) => distanceToSegment(place, point, points[(i + 1) % points.length]));
      [after, height] = [distances.indexOf(Math.min(...distances)), hit[2]];
    }
    this.insert(after, [...place, height]);
  }

  addBeside() {
    const { points, chosen } = this;
    const [here, next] = [points[chosen], points[(chosen + 1) % points.length]];
    const corner = [[-1, -1, 0], [1, -1, 0], [0, 1, 0]][points.length];
    this.insert(chosen, corner ?? here.map((value, k) => (value + next[k]) / 2));
    this.focus();
  }

  insert(after, point) {
    const at = Math.min(after + 1, this.points.length);
    this.change([...this.points.slice(0, at), point, ...this.points.slice(at)], at);
  }

  remove() {
    this.change(this.points.filter((_, i) => i !== this.chosen), Math.max(0, this.chosen - 1));
  }

  setHeight(text) {
    const height = Number(text.replace("−", "-").replace(",", "."));
    if (text && Number.isFinite(height)) this.move([...this.points[this.chosen].slice(0, 2), height]);
    else this.draw();
  }

  onKey(event) {
    const step = KEY_MOVES[event.key];
    if (step) this.move(this.points[this.chosen].map((value, k) => value + step[k] * (event.shiftKey ? 0.25 : 0.05)));
    else if (["Delete", "Backspace"].includes(event.key)) this.remove();
    else return;
    event.preventDefault();
    event.stopPropagation();
    this.focus();
  }

  focus() {
    this.handles.children[this.chosen]?.focus({ preventScroll: true, focusVisible: !this.grip });
  }

  draw() {
    const { points, handles, chosen } = this;
    const unit = this.model.reach / 2;
    while (handles.children.length > points.length) handles.lastChild.remove();
    points.forEach(([x, y, z], i) => {
      if (!handles.children[i]) {
        const parts = [shape("circle", { class: "reach", r: 0.22 * unit }), shape("circle", { class: "dot" })];
        handles.appendChild(shape("g", { class: "point", tabindex: 0, role: "slider" }, ...parts)).onfocus = () => {
          this.chosen = i;
          this.draw();
        };
      }
      const handle = handles.children[i];
      handle.setAttribute("transform", `translate(${x} ${-y})`);
      handle.setAttribute("aria-label", `Point ${i + 1}`);
      handle.setAttribute("aria-valuetext", `x ${x}, y ${y}, height ${z}`);
      handle.classList.toggle("chosen", i === chosen);
      handle.lastChild.setAttribute("r", unit * (0.085 + 0.04 * Math.tanh((1.5 * z) / unit)));
    });
    this.guide.setAttribute("d", pathThrough(points));
    this.curve.style.display = points.length < 2 ? "none" : "";
    this.height.show(String(points[chosen]?.[2] ?? 0));
    this.height.node.inert = this.remover.disabled = !points.length;
    this.adder.disabled = points.length >= this.model.most_points;
    if (this.adder.disabled) this.hint.textContent = `This is the limit of ${points.length} points.`;
    else {this.hint.textContent = points.length < 3
        ? "Click to place points, in order."
        : "Seen from above. Drag a point, or click to add one.";}
  }

  // Lower edges are drawn first, and each cuts a gap in those beneath it, as in a knot diagram.
  showOutline(outline) {
    this.outline = outline;
    const order = outline.slice(1).map((_, i) => i).sort((a, b) => outline[a][2] - outline[b][2]);
    const loop = String(outline[0]) === String(outline.at(-1));
    const count = order.length;
    const at = (i) => outline[loop ? (i + count) % count : Math.min(count, Math.max(0, i))];
    this.curve.replaceChildren(...order.flatMap((i) => [
      shape("path", { class: "gap", d: pathThrough([at(i), at(i + 1)]) }),
      shape("path", { class: "strand", d: pathThrough([at(i - 1), at(i), at(i + 1), at(i + 2)]) }),
    ]));
  }
}

export const render = (context) => connect(context, (first, send) => new Pad(first, send));

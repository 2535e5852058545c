// A scene with knobs to drag, by mouse, finger or arrow keys. Its host answers each move with a new picture.

import { element, themeColour } from "../dom.js";
import { add, cross, unit } from "./meshes.js";
import { Scene } from "./scene.js";

const dot = (a, b) => a[0] * b[0] + a[1] * b[1] + a[2] * b[2];
const KEYS = { ArrowLeft: [-1, 0], ArrowRight: [1, 0], ArrowUp: [0, -1], ArrowDown: [0, 1] };
const KEY_PIXELS = 6;

export class SceneWithHandles extends Scene {
  knobs = new Map();
  /** The knob in the hand, and the views as they were framed when it was taken. */
  drag = null;
  /** One move is on its way at a time, and only the newest waits behind it. */
  sent = false;
  waiting = null;
  content = null;

  constructor(send) {
    super();
    this.send = send;
    // The scene announces this after each drawing, and whenever the camera moves.
    this.node.addEventListener("viewpoint", () => this.placeKnobs());
  }

  get busy() {
    return this.sent || super.busy;
  }

  // The picture must not shift under the hand, so it keeps its framing until the knob is let go.
  show(content) {
    this.content = content;
    const { picture } = content;
    if (!this.drag || !picture) return super.show(content);
    const views = picture.views.map((view, index) => reframed(view, this.drag.views[index] ?? view));
    super.show({ ...content, picture: { ...picture, views, key: `${picture.key} held` } });
  }

  placeKnobs() {
    const unused = new Set(this.knobs.keys());
    const [viewport] = this.viewports;
    for (const handle of (viewport?.gl && this.shown?.handles) || []) {
      unused.delete(handle.name);
      if (!this.knobs.has(handle.name)) this.knobs.set(handle.name, this.makeKnob(handle));
      const knob = Object.assign(this.knobs.get(handle.name), { handle });
      const lens = new Lens(viewport);
      const [left, top, depth] = lens.toScreen(handle.point);
      const inside = depth > 0 && [left, top].every((pixel, i) => Math.abs(pixel - lens.middle[i]) < lens.middle[i]);
      knob.hidden = !inside && this.drag?.knob !== knob;
      knob.style.cssText = `left: ${left}px; top: ${top}px; --knob: ${themeColour(this.node, handle.colour)}`;
    }
    for (const name of unused) {
      if (this.drag?.knob === this.knobs.get(name)) this.release();
      this.knobs.get(name).remove();
      this.knobs.delete(name);
    }
  }

  makeKnob({ name, label, hollow }) {
    const knob = element(`button.handle${hollow ? ".hollow" : ""}`, {
      type: "button",
      title: label,
      "aria-label": `${label}. Drag it, or use the arrow keys.`,
      "data-handle": name,
      onpointerdown: (event) => {
        knob.setPointerCapture(event.pointerId);
        this.take(knob, [event.clientX, event.clientY]);
      },
      onpointermove: (event) => this.drag?.knob === knob && this.moveTo([event.clientX, event.clientY]),
      onlostpointercapture: () => this.release(),
      onkeydown: (event) => {
        if (!KEYS[event.key]) return;
        event.preventDefault();
        event.stopPropagation();
        if (this.drag?.knob !== knob) this.take(knob, [0, 0]);
        this.moveTo(this.drag.pointer.map((pixel, i) => pixel + KEY_PIXELS * KEYS[event.key][i]));
      },
      onblur: () => this.drag?.knob === knob && this.release(),
      onkeyup: (event) => KEYS[event.key] && this.release(),
    });
    return this.node.appendChild(knob);
  }

  take(knob, pointer) {
    const lens = new Lens(this.viewports[0]);
    const offset = lens.toScreen(knob.handle.point).map((pixel, i) => pixel - pointer[i]);
    this.drag = { knob, lens, pointer, offset, handle: knob.handle, views: this.picture.views, first: true };
    knob.classList.add("held");
  }

  moveTo(pointer) {
    const { drag } = this;
    const { name, point, fixed } = drag.handle;
    const at = drag.lens.toPlane(pointer.map((pixel, i) => pixel + drag.offset[i]), point, fixed);
    if (!at || String(pointer) === String(drag.pointer)) return;
    this.waiting = { type: "drag", handle: name, at, first: drag.first || Boolean(this.waiting?.first) };
    Object.assign(drag, { pointer, first: false });
    if (!this.sent) this.onReply();
  }

  onReply() {
    this.sent = Boolean(this.waiting);
    if (this.sent) this.send(this.waiting);
    this.waiting = null;
  }

  release() {
    if (!this.drag) return;
    this.drag.knob.classList.remove("held");
    this.drag = null;
    this.show(this.content);
  }
}

/** Between the library's coordinates and a viewport's pixels, as its camera stands now. */
class Lens {
  constructor({ camera, view, plot }) {
    const { aspectratio, xaxis } = plot.layout.scene;
    const scale = aspectratio.x / (xaxis.range[1] - xaxis.range[0]) / view.radius;
    this.eye = add(view.centre, camera.slice(0, 3), 1 / scale);
    this.ahead = unit(add(camera.slice(3, 6), camera.slice(0, 3), -1));
    this.right = unit(cross(this.ahead, camera.slice(6)));
    this.down = cross(this.ahead, this.right);
    this.middle = [plot.clientWidth / 2, plot.clientHeight / 2];
    this.focus = this.middle[1] / Math.tan(Math.PI / 8); // Plotly's field of view is 45° from top to bottom.
  }

  toScreen(point) {
    const ray = add(point, this.eye, -1);
    const depth = dot(ray, this.ahead);
    return [...[this.right, this.down].map((way, i) => this.middle[i] + (this.focus * dot(ray, way)) / depth), depth];
  }

  /** The point under a pixel that shares one coordinate with `through`, or null beyond that plane's horizon. */
  toPlane(pixel, through, fixed) {
    const facing = this.ahead.map(Math.abs);
    const axis = fixed ?? facing.indexOf(Math.max(...facing));
    const [x, y] = pixel.map((value, i) => (value - this.middle[i]) / this.focus);
    const ray = add(add(this.ahead, this.right, x), this.down, y);
    const reach = (through[axis] - this.eye[axis]) / ray[axis];
    return reach > 0 && Number.isFinite(reach) ? add(this.eye, ray, reach) : null;
  }
}

/** A view's layers in another view's unit ball. */
function reframed(view, { centre, radius, zoom }) {
  const factor = view.radius / radius;
  const shift = add(view.centre, centre, -1).map((value) => value / radius);
  const mapped = (array, by) => array && { ...array, data: array.data.map((x, i) => factor * x + by[i % 3]) };
  const layers = view.layers.map((layer) => ({
    ...layer,
    points: mapped(layer.points, shift),
    vectors: mapped(layer.vectors, [0, 0, 0]),
    radius: layer.radius * factor,
  }));
  return { ...view, centre, radius, zoom, layers };
}

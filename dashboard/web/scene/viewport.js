// One Plotly scene, with its title. Its coordinates are the view's unit ball.

import { element, themeColour } from "../dom.js";
import { glScene } from "../internals.js";
import { layerTrace, moves } from "./traces.js";

const REACH = 3;
const MOVING_RATIO = Math.min(2, Math.max(1, devicePixelRatio));
const toAxes = ([x, y, z]) => ({ x, y, z });
const FRONT = [0, -3, 0, 0, 0, 0, 0, 0, 1];

// Plotly scales each axis by the extent of the data, which would skew the lighting of a flat curve.
const CORNERS = {
  type: "scatter3d",
  mode: "lines",
  hoverinfo: "skip", // Or a pointer that rests on it while the picture changes makes Plotly throw, and stop drawing.
  x: [-REACH, NaN, REACH],
  y: [-REACH, NaN, REACH],
  z: [-REACH, NaN, REACH],
};

export class Viewport {
  constructor(onTurn, onLoss) {
    this.plot = element(".plot");
    this.title = element(".title");
    this.node = element(".viewport", {}, this.plot, this.title);
    this.onTurn = onTurn;
    this.onLoss = onLoss;
    this.still = new WeakMap();
  }

  get gl() {
    return glScene(this.plot);
  }

  get isLost() {
    return Boolean(this.gl?.context.isContextLost());
  }

  get camera() {
    return this.gl.camera;
  }

  aim(camera) {
    if (!this.view?.flat) this.gl?.aim(camera);
  }

  colour(name) {
    return themeColour(this.node, name);
  }

  restyle() {
    this.still = new WeakMap();
  }

  async draw(view, scale, frame, progress, camera) {
    if (this.isLost || (this.view && this.view.flat !== view.flat)) this.purge();
    this.view = view;
    this.title.textContent = view.title;
    this.node.classList.toggle("flat", view.flat);
    this.node.classList.toggle("titled", Boolean(view.title));
    const traces = view.layers.map((layer) => {
      if (this.still.has(layer)) return this.still.get(layer);
      const trace = layerTrace(layer, frame, progress, this.colour(layer.colour), scale);
      Object.assign(trace, { opacity: layer.opacity, hoverinfo: "skip", name: layer.kind });
      if (!moves(layer)) this.still.set(layer, trace);
      return trace;
    });
    const isNew = !this.gl;
    const config = { displayModeBar: false, plotGlPixelRatio: MOVING_RATIO };
    this.sharpen(false);
    this.gl?.forgetRatio();
    await Plotly.react(this.plot, [...traces, CORNERS], this.layout(view.flat ? FRONT : camera), config);
    if (isNew) {
      for (const name of ["plotly_relayouting", "plotly_relayout"]) {
        this.plot.on(name, () => this.onTurn(this));
      }
      this.gl?.forgoRecovery();
      // The event also comes, late, from a context that `purge` gave back.
      this.plot.on("plotly_webglcontextlost", () => this.isLost && this.onLoss());
    }
  }

  // A picture at rest is drawn at twice the screen's resolution, for smooth edges.
  sharpen(atRest) {
    const [gl, ratio] = [this.gl, atRest ? 2 : MOVING_RATIO];
    if (!gl || gl.pixelRatio === ratio) return;
    gl.pixelRatio = ratio;
    if (atRest) gl.redraw();
  }

  layout(camera) {
    const { clientWidth: width, clientHeight: height } = this.plot;
    const { flat } = this.view;
    // The field of view is vertical, so a narrow viewport shrinks the picture instead.
    const side = 2 * REACH * (flat ? this.flatZoom(width / height) : Math.min(this.view.zoom, (0.96 * width) / height));
    const axis = () => ({ visible: false, range: [-REACH, REACH], showspikes: false });
    const [eye, center, up] = [0, 3, 6].map((start) => toAxes(camera.slice(start)));
    const scene = {
      xaxis: axis(),
      yaxis: axis(),
      zaxis: axis(),
      aspectmode: "manual",
      aspectratio: toAxes([side, side, side]),
      camera: { eye, center, up, projection: { type: flat ? "orthographic" : "perspective" } },
      dragmode: flat ? false : "orbit",
      hovermode: false,
      bgcolor: "rgba(0,0,0,0)",
    };
    return {
      width,
      height,
      scene,
      margin: { l: 0, r: 0, t: 0, b: 0 },
      paper_bgcolor: "rgba(0,0,0,0)",
      showlegend: false,
    };
  }

  // A flat view cannot be turned, so it may fill its rectangle instead of fitting the ball.
  flatZoom(aspect) {
    const [halfWidth, halfHeight] = this.view.extent;
    return 0.84 * Math.min(aspect / halfWidth, 1 / halfHeight);
  }

  // Browsers allow few WebGL contexts, so give this one back at once.
  purge() {
    const context = this.isLost ? null : this.gl?.context;
    Plotly.purge(this.plot);
    this.restyle();
    context?.getExtension("WEBGL_lose_context")?.loseContext();
  }
}

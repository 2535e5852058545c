// Viewports under one camera and one clock. It needs Plotly, and knows nothing of Panel.

import { announce, element, iconButton, nextFrame } from "../dom.js";
import { library } from "../libraries.js";
import { View } from "../view.js";
import { recordVideo, savePicture } from "./capture.js";
import { add, cross, size, unit } from "./meshes.js";
import { Player } from "./player.js";
import { Viewport } from "./viewport.js";

export class Scene extends View {
  viewports = [];
  picture = null;
  turned = null;
  held = null;
  heldFrom = null;
  frame = 0;
  shown = null;
  stillFrames = 0;
  drawn = 0;
  onDrawn = null;

  constructor() {
    super();
    this.player = new Player(() => this.tick(), () => this.announce());
    this.grid = element(".viewports", { tabIndex: 0, role: "img", onkeydown: (event) => this.turnByKey(event) });
    // After a click the arrow keys go on stepping through a lesson; reached by Tab, the scene takes them.
    this.grid.addEventListener("pointerdown", () => (this.grid.dataset.clicked = "yes"), { capture: true });
    this.grid.onblur = () => delete this.grid.dataset.clicked;
    this.recordButton = iconButton("record", "Record a video", () => this.record());
    const tools = [
      iconButton("home", "Reset the view", () => this.look(null)),
      iconButton("camera", "Save the picture", () => this.save()),
    ];
    this.node = element(
      ".scene-root",
      {},
      this.grid,
      element(".tools", {}, this.recordButton, ...tools),
      this.player.node,
    );
    this.node.scene = this;
    this.join();
    this.recordButton.hidden = true;
    this.resizer = new ResizeObserver(() => {
      this.announce();
      this.request();
    });
    this.resizer.observe(this.grid);
    this.themer = new MutationObserver(() => {
      for (const viewport of this.viewports) viewport.restyle();
      this.request();
    });
    this.themer.observe(document.documentElement, { attributeFilter: ["data-theme"] });
    // Plotly reports no end of a pinch or a glide, so look again shortly after any gesture.
    for (const name of ["pointerdown", "wheel"]) {
      this.grid.addEventListener(name, (event) => this.grab(event), { capture: true, passive: true });
    }
    for (const name of ["pointerup", "touchend", "touchmove", "wheel"]) {
      this.grid.addEventListener(name, () => this.followSoon(), { capture: true, passive: true });
    }
  }

  receive(content) {
    const { camera, time, serial } = content.viewpoint;
    if (serial !== this.own?.viewpoint.serial) this.look(camera, time);
    super.receive(content);
  }

  show({ picture }) {
    if (!picture || picture.key === this.picture?.key) return;
    this.picture = picture;
    this.grid.setAttribute("aria-label", `${this.picture.description}. Drag, or use the arrow keys, to turn it.`);
    this.player.setClock(this.picture.clock);
    this.recordButton.hidden = !this.picture.clock || !window.MediaRecorder;
    this.request();
  }

  // The visitor's camera, or the picture's own until they move it.
  get camera() {
    if (this.held?.gl && !this.held.view.flat) this.notice(this.held.camera);
    return this.turned ?? this.home;
  }

  get home() {
    return [...this.picture.eye, 0, 0, 0, ...this.picture.up];
  }

  notice(camera) {
    if (this.turned || camera.slice(0, 6).some((value, i) => Math.abs(value - this.heldFrom[i]) > 1e-3)) {
      this.turned = camera;
    }
  }

  grab(event) {
    const viewport = this.viewports.find(({ node }) => event.composedPath().includes(node));
    if (viewport?.gl && viewport !== this.held) [this.held, this.heldFrom] = [viewport, viewport.camera];
  }

  follow() {
    if (!this.picture) return;
    const { camera } = this;
    for (const viewport of this.viewports) if (viewport !== this.held) viewport.aim(camera);
    this.announce();
  }

  // Plotly's camera glides on after a gesture. Follow it until it has stood still for a few frames.
  async followSoon() {
    this.stillFrames = 0;
    if (this.gliding || !this.picture) return;
    this.gliding = true;
    for (let before = null; this.stillFrames < 6 && !this.removed;) {
      await nextFrame();
      this.follow();
      const now = String(this.camera.map((value) => value.toFixed(5)));
      [this.stillFrames, before] = [now === before ? this.stillFrames + 1 : 0, now];
    }
    this.gliding = false;
  }

  look(camera, time) {
    [this.turned, this.held] = [camera ?? null, null];
    if (time != null) {
      this.player.requested = time;
      // The link's own picture may be a moment behind its time.
      if (this.player.clock) this.player.seek(time);
    }
    this.follow();
    this.request();
  }

  turnByKey(event) {
    const turn = { ArrowLeft: [1, 0], ArrowRight: [-1, 0], ArrowUp: [0, 1], ArrowDown: [0, -1] }[event.key];
    const zoom = { "+": 0.9, "=": 0.9, "-": 1.1 }[event.key];
    if (event.key === " " && this.picture?.clock) this.player.toggle();
    else if (!this.picture || (!turn && !zoom)) return;
    else {
      const [eye, centre, up] = [0, 3, 6].map((start) => this.camera.slice(start, start + 3));
      const gaze = add(eye, centre, -1);
      const right = unit(cross(up, gaze));
      const upright = unit(cross(gaze, right));
      const moved = unit(add(add(unit(gaze), right, 0.12 * (turn?.[0] ?? 0)), upright, -0.12 * (turn?.[1] ?? 0)));
      this.look([
        ...add(centre, moved, size(gaze) * (zoom ?? 1)),
        ...centre,
        ...(turn?.[1] ? unit(cross(moved, right)) : up),
      ]);
    }
    event.preventDefault();
  }

  // Tell whoever writes the address. A playing animation has no one time.
  announce() {
    const { clock, playing, requested } = this.player;
    const time = requested ?? (clock && !playing ? this.player.shownTime : null);
    announce(this.node, "viewpoint", { camera: this.turned, time });
  }

  tick() {
    if (this.player.frame !== this.frame) this.request();
  }

  // Draw at most once at a time, and always end on the newest picture.
  async request() {
    this.wanted = true;
    if (this.drawing) return;
    this.drawing = true;
    try {
      await library("plotly");
      while (this.wanted && this.picture && this.grid.clientHeight && !this.removed) {
        this.wanted = false;
        await this.draw();
        await nextFrame();
      }
    } finally {
      this.drawing = false;
    }
  }

  async draw() {
    const { picture } = this;
    const { views, scale } = picture;
    while (this.viewports.length > views.length) {
      const dropped = this.viewports.pop();
      dropped.purge();
      dropped.node.remove();
    }
    while (this.viewports.length < views.length) {
      this.viewports.push(new Viewport((viewport) => viewport === this.held && this.follow()));
      this.grid.append(this.viewports.at(-1).node);
    }
    const columnCount = bestColumns(views.length, this.grid.clientWidth, this.grid.clientHeight);
    this.grid.style.setProperty("--columns", columnCount);
    this.viewports.forEach(({ title }, index) => title.classList.toggle("cornered", index === columnCount - 1));
    const { frame, progress } = this.player;
    const { camera } = this;
    await Promise.all(views.map((view, index) => this.viewports[index].draw(view, scale, frame, progress, camera)));
    [this.frame, this.shown] = [frame, picture];
    this.drawn += 1;
    clearTimeout(this.restTimer);
    this.restTimer = setTimeout(
      () => this.player.playing || this.viewports.forEach((viewport) => viewport.sharpen(true)),
      400,
    );
    this.onDrawn?.();
    this.announce();
    announce(this.node, "drawn", { time: this.player.clock && this.player.shownTime, clock: this.own?.clock });
  }

  save() {
    if (this.drawn) savePicture(this.viewports);
  }

  record() {
    if (this.stopRecording) return this.stopRecording();
    this.recordButton.classList.add("recording");
    this.stopRecording = recordVideo(this, () => {
      this.stopRecording = null;
      this.recordButton.classList.remove("recording");
    });
  }

  remove() {
    super.remove();
    this.stopRecording?.();
    this.player.playing = false;
    this.resizer.disconnect();
    this.themer.disconnect();
    for (const viewport of this.viewports.splice(0)) viewport.purge();
  }
}

// The number of columns that makes the viewports' shorter side longest.
function bestColumns(count, width, height) {
  const side = (columns) => Math.min(width / columns, height / Math.ceil(count / columns));
  return Array.from({ length: count }, (_, i) => i + 1).reduce((
    best,
    columns,
  ) => (side(columns) >= side(best) ? columns : best));
}

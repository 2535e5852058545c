// Viewports under one camera and one clock. It needs Plotly, and knows nothing of Panel.

import { announce, element, iconButton, nextFrame } from "../dom.js";
import { library } from "../libraries.js";
import { View } from "../view.js";
import { savePicture } from "./capture.js";
import { turnedByKey } from "./keys.js";
import { Legend } from "./legend.js";
import { Player } from "./player.js";
import { Recorder } from "./recorder.js";
import { Viewport } from "./viewport.js";

const NO_WEBGL =
  "The picture needs WebGL, which this browser lacks or has turned off. The numbers and plots still work.";
const KEEPS_FAILING = "The browser keeps dropping the picture. Close some other 3D views, and press Reset the view.";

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
  drawing = null;
  losses = [];
  legend = new Legend();
  notice = element("p.notice", { role: "alert", hidden: true });

  constructor() {
    super();
    this.player = new Player(() => this.tick(), () => this.announce());
    this.grid = element(".viewports", { tabIndex: 0, role: "img", onkeydown: (event) => this.turnByKey(event) });
    // After a click the arrow keys go on stepping through a lesson; reached by Tab, the scene takes them.
    this.grid.addEventListener("pointerdown", () => (this.grid.dataset.clicked = "yes"), { capture: true });
    this.grid.onblur = () => delete this.grid.dataset.clicked;
    this.recorder = new Recorder(this);
    const tools = [
      iconButton("home", "Reset the view", () => this.resetView()),
      iconButton("camera", "Save the picture", () => this.save()),
    ];
    // The first HTML's still picture stays until there is a live one.
    this.still = document.getElementById("still");
    this.node = element(
      ".scene-root",
      {},
      element(".viewing", {}, this.grid, this.still, this.notice),
      element(".tools", {}, this.recorder.node, ...tools),
      this.legend.node,
      this.player.node,
    );
    this.node.scene = this;
    this.join();
    addEventListener("time-wanted", () => this.drawn && this.tellTime(), { signal: this.removal.signal });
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
    if (serial !== this.own?.viewpoint.serial) {
      this.recorder.abandon();
      this.player.cue(time);
      this.look(camera);
    }
    super.receive(content);
  }

  show({ picture, finished = true }) {
    if (!picture) return finished && this.still?.remove();
    const moment = this.picture?.moment;
    if (picture.key !== this.picture?.key) {
      this.picture = picture;
      this.grid.setAttribute("aria-label", `${picture.description}. Drag, or use the arrow keys, to turn it.`);
      this.legend.show(picture);
      this.request();
    }
    this.player.setClock(picture.clock, finished, moment);
    this.recorder.follow();
  }

  // The visitor's camera, or the picture's own until they move it.
  get camera() {
    if (this.held?.gl && !this.held.view.flat) this.adopt(this.held.camera);
    return this.turned ?? this.home;
  }

  get home() {
    return [...this.picture.eye, 0, 0, 0, ...this.picture.up];
  }

  adopt(camera) {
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

  look(camera) {
    [this.turned, this.held] = [camera ?? null, null];
    this.follow();
    this.request();
  }

  resetView() {
    [this.notice.hidden, this.losses] = [true, []];
    this.look(null);
  }

  turnByKey(event) {
    const camera = this.picture && turnedByKey(this.camera, event.key);
    if (camera) this.look(camera);
    else if (event.key === " " && this.picture?.clock && !this.recorder.take) this.player.toggle();
    else return;
    event.preventDefault();
  }

  // Tell whoever writes the address.
  announce() {
    announce(this.node, "viewpoint", { camera: this.turned, time: this.player.linkTime });
  }

  tick() {
    if (this.player.frame !== this.frame) this.request();
  }

  // Draw at most once at a time, and always end on the newest picture.
  request() {
    this.wanted = true;
    return this.drawing ||= this.drawWhileWanted();
  }

  async drawWhileWanted() {
    try {
      await library("plotly");
      while (this.wanted && this.picture && this.grid.clientHeight && !this.removed && this.notice.hidden) {
        this.wanted = false;
        await this.draw();
        await nextFrame();
      }
    } finally {
      this.drawing = null;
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
      this.viewports.push(new Viewport((viewport) => viewport === this.held && this.follow(), () => this.recover()));
      this.grid.append(this.viewports.at(-1).node);
    }
    const columnCount = bestColumns(views.length, this.grid.clientWidth, this.grid.clientHeight);
    this.grid.style.setProperty("--columns", columnCount);
    this.viewports.forEach(({ title }, index) => title.classList.toggle("cornered", index === columnCount - 1));
    const { frame, progress } = this.player;
    const { camera } = this;
    await Promise.all(views.map((view, index) => this.viewports[index].draw(view, scale, frame, progress, camera)));
    [this.frame, this.shown] = [frame, picture];
    this.still?.remove();
    if (!this.viewports.every(({ gl }) => gl)) this.giveUp(NO_WEBGL);
    this.drawn += 1;
    clearTimeout(this.restTimer);
    this.restTimer = setTimeout(
      () => this.player.playing || this.viewports.forEach((viewport) => viewport.sharpen(true)),
      400,
    );
    this.announce();
    this.tellTime();
  }

  tellTime() {
    announce(this.node, "drawn", { time: this.player.clock && this.player.shownTime, clock: this.own?.clock });
  }

  // The next drawing replaces a lost WebGL context. Scenes that keep taking each other's contexts must stop.
  recover() {
    this.losses = [...this.losses, performance.now()].filter((time) => time > performance.now() - 20_000);
    this.held = null;
    if (this.losses.length > 4 * this.viewports.length) this.giveUp(KEEPS_FAILING);
    else this.request();
  }

  giveUp(reason) {
    for (const viewport of this.viewports) viewport.purge();
    Object.assign(this.notice, { textContent: reason, hidden: false });
    this.player.halt();
  }

  get canSave() {
    return this.viewports.length > 0 && this.viewports.every(({ gl, isLost }) => gl && !isLost);
  }

  async save() {
    if (!this.player.playing) await this.drawing;
    if (this.canSave) savePicture(this);
  }

  remove() {
    super.remove();
    this.recorder.abandon();
    this.player.playing = false;
    this.resizer.disconnect();
    this.themer.disconnect();
    for (const viewport of this.viewports.splice(0)) viewport.purge();
  }
}

// The number of columns that makes the viewports' shorter side longest, with rows as even as they can be.
function bestColumns(count, width, height) {
  const side = (columns) => Math.min(width / columns, height / Math.ceil(count / columns));
  const counts = Array.from({ length: count }, (_, i) => i + 1);
  const best = counts.reduce((best, columns) => (side(columns) >= side(best) ? columns : best));
  return Math.ceil(count / Math.ceil(count / best));
}

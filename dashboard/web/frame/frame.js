// The frame: it lays out a page's views, and passes messages between the controls and its host.

import { arrange, element, iconButton, nextFrame } from "../dom.js";
import { Questions } from "../questions/questions.js";
import { Status } from "../status.js";
import { Address } from "./address.js";
import { Ahead } from "./ahead.js";
import { Controls } from "./controls.js";
import { Dialogs } from "./dialogs.js";
import { Gallery } from "./gallery.js";
import { introduction, stepForKey } from "./intro.js";
import { typeset } from "./maths.js";
import { Sidebar } from "./sidebar.js";
import { Tasks } from "./tasks.js";
import { TopBar } from "./topbar.js";

/** @type {Lab.Request["type"][]} */
export const LEAVING = ["open", "page", "preset", "reset", "leave-lesson"];
/** @type {Lab.Request["type"][]} */
const CHANGING = [...LEAVING, "return", "set", "cancel", "resume"];
const LOST = "The connection to the server is lost.";

export class LabFrame {
  /** Messages are numbered, so that the frame knows when the host has caught up. */
  serial = 0;
  /** @type {Partial<Lab.Piece<Lab.Chrome>>} */
  chrome = {};
  joined = new Set();
  /** Who waits for an answer, by the token that it will carry. */
  awaited = new Map();
  lastToken = 0;
  previewed = null;

  /**
   * `post` sends the host a message. `slots` has the nodes that hold the page's views.
   * @param {(request: Lab.Request & { serial?: number }) => any} post
   */
  constructor(post, slots) {
    this.post = post;
    this.slots = slots;
    const send = this.send.bind(this);
    this.ahead = new Ahead(send);
    this.controls = new Controls(send, this.ahead, (snapshot) => this.preview(snapshot));
    this.address = new Address(send);
    this.dialogs = new Dialogs(this);
    this.gallery = new Gallery(this);
    this.status = new Status(send);
    this.tasks = new Tasks(this);
    this.questions = new Questions(this);
    this.topBar = new TopBar(this);
    this.sidebar = new Sidebar(this, slots.tools);
    const body = element(".body", {}, this.buildStage(), this.sidebar.node, this.buildPlots());
    this.node = element(".lab", {}, this.topBar.node, body, this.dialogs.node);
    this.node.frame = this;
    this.questions.place();
    this.node.addEventListener("view", ({ detail }) => this.joined.add(detail));
    for (const name of ["view", "numbers"]) this.node.addEventListener(name, () => this.tasks.follow());
    this.node.addEventListener("viewpoint", ({ detail }) => this.address.look(detail));
    this.node.addEventListener("drawn", () => this.afterFirstPicture());
    addEventListener("keydown", (event) => this.onKey(event), { capture: true });
    document.getElementById("opening")?.remove();
    // A page may have no scene, or a slow first result. Plotly, which may still be loading, goes first even so.
    const giveUp = () => setTimeout(() => this.afterFirstPicture(), 1500);
    if (document.readyState === "complete") giveUp();
    else addEventListener("load", giveUp);
  }

  buildStage() {
    this.intro = element(".intro");
    this.pictures = element(".pictures", {}, this.status.overlay, element(".shown", {}, this.slots.pictures));
    this.numbers = element(".number-bar", {}, this.slots.numbers);
    const presenter = element(
      ".presenter",
      {},
      iconButton("share", "Show the link and its QR code", () => this.dialogs.share("present")),
      iconButton("close", "Leave presentation mode", () => this.togglePresenting()),
    );
    const openLab = element("a.open-lab", { href: "?", target: "_blank", rel: "noopener" }, "Open in Elastica Lab ↗");
    openLab.onfocus = openLab.onpointerenter = () => (openLab.href = this.address.url.replace("&embed=1", ""));
    const dock = element(".dock", {}, this.controls.main, this.numbers);
    new ResizeObserver(() => card.style.setProperty("--dock-height", `${dock.offsetHeight}px`)).observe(dock);
    const card = element(
      ".card",
      {},
      this.pictures,
      dock,
      this.status.notes,
    );
    return element("main.stage", {}, this.intro, card, presenter, openLab);
  }

  buildPlots() {
    this.plotsHeading = element("summary");
    this.plots = element("details.plots", { ontoggle: () => this.askForPlots() }, this.plotsHeading, this.slots.plots);
    return this.plots;
  }

  get views() {
    for (const view of this.joined) if (view.removed) this.joined.delete(view);
    return [...this.joined].filter((view) => view.node.isConnected);
  }

  get scene() {
    return this.views.find((view) => view.viewports);
  }

  get busy() {
    return this.state.acknowledged < this.serial || [this.controls, this.questions, ...this.views].some((p) => p.busy);
  }

  /** @param {Lab.Request} message */
  send(message) {
    if (!CHANGING.includes(message.type)) return this.post(message);
    if (message.type !== "set") this.commit();
    if (LEAVING.includes(message.type)) this.address.leave(this.serial + 1);
    // Apart from `values`, which a site must find among its stored views.
    if (message.type === "set") message = { ...message, played: this.scene?.player.values };
    else {
      this.controls.drop();
      this.ahead.forgetUntil(this.serial + 1);
    }
    this.post({ ...message, serial: ++this.serial });
    return this.serial;
  }

  /** Send what is typed but not entered. A tap on a button does not take the focus from a box on every phone. */
  commit() {
    for (const part of [this.questions, this.controls, ...this.views]) part.commit();
  }

  /**
   * Ask the host for something of the view on show, once every change has come back. Resolves to its answer.
   * @param {Lab.ForTaking | Lab.AskOfView} request
   * @returns {Promise<Lab.Answer>}
   */
  async take(request, withoutMode = "") {
    this.commit();
    while (!this.lost && (this.busy || (this.state.working && this.state.stale))) {
      await new Promise((resolve) => setTimeout(resolve, 15));
    }
    if (this.lost) return { error: LOST };
    const { player, grid } = this.scene ?? {};
    /** @type {Lab.Seen} */
    const seen = { time: player?.clock ? player.shownTime : null, size: grid && [grid.clientWidth, grid.clientHeight] };
    this.address.write(); // The answer may be another page.
    return this.ask({ ...request, ...seen, base: this.address.base, viewpoint: this.address.extras(withoutMode) });
  }

  /**
   * Ask at once, whatever is under way.
   * @param {Lab.ForTaking | Lab.AskOfView | Omit<Lab.FetchGallery, "token">} request
   * @returns {Promise<Lab.Answer>}
   */
  ask(request) {
    const token = ++this.lastToken;
    return new Promise((resolve) => {
      this.awaited.set(token, resolve);
      this.post({ ...request, token });
    });
  }

  /** @param {Partial<Lab.Reply>} reply */
  onReply(reply) {
    if (reply.type === "ahead") return this.ahead.receive(reply);
    this.awaited.get(reply.token)?.(reply);
    this.awaited.delete(reply.token);
  }

  /** @param {Lab.News} news */
  receive({ chrome, controls, state, questions = null }) {
    if (chrome.key !== this.chrome.key) this.showChrome(chrome);
    if (controls.key !== this.controlsKey) this.controls.build(controls);
    [this.controlsKey, this.tasks.controls] = [controls.key, controls];
    this.state = state;
    this.ahead.follow(state);
    this.questions.receive(questions);
    this.controls.show(state);
    this.showStatus();
    this.address.update(state);
    this.sidebar.show(chrome, state);
    const hasSidebar = chrome.presets.length || controls.sections.length || chrome.tools;
    this.node.classList.toggle("without-sidebar", !hasSidebar);
  }

  /** Show a snapshot that came ahead of the drag, or with null, what the host has. */
  preview(snapshot) {
    this.previewed = snapshot;
    if (!snapshot?.error) { for (const view of this.views) view.preview(snapshot); }
    this.showStatus();
  }

  showStatus() {
    const { previewed } = this;
    const shown = previewed ? { error: "", notes: [], ...previewed, stale: Boolean(previewed.error) } : this.state;
    this.status.show(this.lost ? { error: `${LOST} This view comes back by itself when the server does.` } : shown);
    this.node.classList.toggle("stale", shown.stale);
    this.node.classList.toggle("stopped", this.status.isStopped);
    this.node.classList.toggle("playable", shown.playable === true);
    this.tasks.follow();
    this.questions.follow();
  }

  /** @param {Lab.Piece<Lab.Chrome>} chrome */
  showChrome(chrome) {
    const before = this.chrome;
    this.chrome = chrome;
    if (!before.page) chrome.modes.forEach((mode) => this.address.modes.add(mode));
    this.address.enabled = !chrome.standalone;
    this.topBar.show(chrome);
    if (!before.page) this.gallery.openIfAsked(chrome);
    if (before.page && chrome.page !== before.page) {
      this.controls.forget();
      this.controlsKey = null;
      this.address.turnPage();
      scrollTo(0, 0);
    }
    if (chrome.page !== before.page || chrome.plots !== before.plots) {
      this.plots.hidden = chrome.plots == null;
      this.plotsHeading.hidden = this.plots.open = chrome.plots === "";
      this.plotsHeading.textContent = chrome.plots ?? "";
      this.node.classList.toggle("with-plots", this.plots.open);
      this.askForPlots();
    }
    if (!chrome.standalone) document.title = [chrome.heading, "Elastica Lab"].filter(Boolean).join(" · ");
    this.node.classList.toggle("with-tabs", chrome.pages.length > 0);
    this.node.classList.toggle("in-lesson", Boolean(chrome.lesson));
    this.node.classList.toggle("text-only", Boolean(chrome.lesson?.textOnly));
    const widths = chrome.widths.map((share) => `minmax(0, ${share}fr)`);
    this.pictures.style.setProperty("--picture-widths", widths.join(" ") || "none");
    this.node.classList.toggle("two-pictures", chrome.pictures.length > 1);
    this.node.dataset.pictures = chrome.pictures.join(" ");
    const focused = this.intro.querySelector("button:focus")?.title;
    const prose = this.tasks.prose(chrome.html);
    arrange(this.intro, introduction(chrome, prose, (by) => this.go(by), (message) => this.send(message)));
    if (focused) this.intro.querySelector(`button[title="${focused}"]`)?.focus();
    if (this.ready) typeset(this.intro);
    this.showModes();
  }

  showModes() {
    for (const mode of ["present", "embed"]) this.node.classList.toggle(mode, this.address.modes.has(mode));
  }

  // Formulas and plots wait, so that nothing delays the first curve.
  async afterFirstPicture() {
    if (this.ready) return;
    this.ready = true;
    document.getElementById("still")?.remove(); // No scene has taken it in.
    this.askForPlots();
    await nextFrame();
    setTimeout(() => typeset(this.intro));
  }

  askForPlots() {
    if (this.ready && this.plots.open) this.send({ type: "plots" });
  }

  togglePresenting() {
    if (!this.address.modes.delete("present")) this.address.modes.add("present");
    this.showModes();
    this.address.writeSoon();
  }

  // Quick presses count from the step last asked for, not from the one still on show.
  go(by) {
    const { lesson } = this.chrome;
    const step = (this.state.acknowledged < this.asked?.serial ? this.asked.step : lesson.step) + by;
    if (step < 1 || step > lesson.count) return;
    this.asked = {
      step,
      serial: this.send({ type: "open", query: new URLSearchParams({ lesson: lesson.name, step }).toString() }),
    };
  }

  onKey(event) {
    if (event.key === "Escape" && this.address.modes.has("present") && !this.dialogs.node.open) this.togglePresenting();
    const by = this.chrome.lesson && !this.lost && stepForKey(event);
    if (!by) return;
    event.preventDefault();
    event.stopPropagation();
    this.go(by);
  }

  disconnected() {
    this.lost = true;
    this.address.write();
    this.showStatus();
    this.node.classList.add("disconnected");
    for (const token of this.awaited.keys()) this.onReply({ token, error: LOST });
  }

  remove() {}
}

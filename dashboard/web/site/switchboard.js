// Who answers the frame on a site: the stored views at once, and the engine from when it is ready, wherever it can.

import { LEAVING } from "../frame/frame.js";
import { Engine } from "./engine.js";
import { viewpointOf } from "./finding.js";
import { Presenter } from "./presenter.js";
import { answerFromStore } from "./taking.js";

// The engine cannot speak in the middle of a step, so after this many milliseconds the page shows progress for it.
const OVERDUE = 250;

export class Switchboard {
  /** @type {Lab.Frame} */
  frame = null;
  /** @type {"stored" | "handing over" | "engine"} */
  host = "stored";
  /** Whether the engine, once it is ready, can go on from the stored view on show. */
  isComputable = false;
  /** The messages that the engine is still to answer, and the link from which they start. */
  pending = [];
  link = "";
  /** Counts the hand-overs, so that news of an earlier one is known as such. */
  turn = 0;
  /** Whether the first picture is drawn, so that the engine may start unasked. */
  isAtLeisure = false;
  entry = 0;
  serial = 0;
  left = new Map();
  queue = Promise.resolve();

  constructor(index, stored, stage) {
    this.index = index;
    this.stored = stored;
    this.stage = stage;
    this.engine = new Engine(index.engine, this);
    this.presenter = new Presenter(this);
  }

  get mayCompute() {
    return this.isComputable && this.engine.state !== "failed";
  }

  /** Take a message of the frame or of a view. Any that is not named here is the engine's. */
  handle(message) {
    return this.inTurn(async () => {
      this.serial = message.serial ?? this.serial;
      const fields = this.destination(message);
      if (fields) await this.go(message, fields);
      else if (message.type === "gallery") this.sendGallery(message);
      else if (this.host !== "stored") this.forward(message);
      else if (message.type === "ahead") this.sendAhead(message).catch(() => {});
      else if (message.type !== "plots") await this.stay(message);
    }, message.serial || message.chart);
  }

  inTurn(work, isNews = true) {
    const done = this.queue.then(work).catch((error) => this.presenter.cannotRead(error));
    return (this.queue = done.then(() => isNews && this.host !== "engine" && this.presenter.showStored()));
  }

  /** Return the address that a message leads to, or nothing if it stays on the view. */
  destination({ type, query, name }) {
    const { chrome } = this.frame;
    const linkOf = (view) => view && { v: 1, page: view.page, ...view.values };
    const step = chrome.lesson && { lesson: chrome.lesson.name, step: chrome.lesson.step };
    const found = {
      open: () => query,
      return: () => this.withStart(query),
      page: () => this.left.get(name) ?? linkOf(this.stored.firstView(name)),
      preset: () => linkOf(this.index.views.find(({ page, preset }) => page === chrome.page && preset === name)),
      reset: () => step || linkOf(this.stored.firstView(chrome.page)),
    }[type]?.();
    return found == null ? null : new URLSearchParams(found);
  }

  // A host such as Moodle adds fields of its own to the address of a page that starts at one view.
  withStart(query) {
    const fields = new URLSearchParams(query);
    this.presenter.modes ??= viewpointOf(fields).modes;
    return this.index.start && !["page", "lesson", "figure"].some((name) => fields.has(name))
      ? this.index.start
      : query;
  }

  async go(message, fields) {
    const { stored, index } = this;
    const isCarried = /^\d/.test(message.fragment ?? "");
    const view = isCarried ? null : (await stored.find(fields))?.listed;
    const computes = !isCarried &&
      (view ? view.computes : Boolean(index.engine?.pages.includes(stored.pageOf(fields))));
    // Long work that is stored stays so until something else is asked of it.
    // A field with a dot in its name holds what the visitor has asked of the engine, which a preset keeps.
    this.staysStored = Boolean(view?.isLong) &&
      !(message.type === "preset" && /&\w+\.\w+=/.test(this.frame.state.link));
    this.pending = [];
    if (computes && this.host === "engine" && !this.staysStored && this.engine.state === "ready") {
      return this.forward(message.type === "return" ? { ...message, query: String(fields) } : message);
    }
    const viewpoint = await stored.open(fields, message.fragment, index.views.length === 1);
    this.takeBack();
    this.entry += Number(LEAVING.includes(message.type));
    this.isComputable = computes;
    this.presenter.look(viewpoint);
    if (stored.shown.link && !isCarried && !this.mayCompute) this.presenter.refuseView();
    this.advance();
  }

  async stay(message) {
    const { stored } = this;
    const sets = [...this.pending, message];
    if (sets.every(({ type }) => type === "set")) {
      const values = Object.assign({}, ...sets.map((set) => set.values));
      const keepsPace = this.engine.state !== "ready" || this.staysStored || !this.mayCompute;
      if ((keepsPace && await stored.set(values)) || (!this.mayCompute && await stored.setAlone(values))) {
        return this.settle();
      }
    } else if (message.type === "cancel") return (this.pending = []);
    else if (message.type === "leave-lesson" && !this.pending.length && !stored.shown.link) {
      [stored.shown.step, this.entry] = [null, this.entry + 1];
      return;
    } else if (message.chart && !this.mayCompute && await stored.click(message)) return this.settle();
    else if (!this.pending.length && await answerFromStore(this, message)) return;
    if (!this.mayCompute) return this.presenter.refuse(message);
    this.pending.push(message);
    this.advance(true);
    this.presenter.showStored();
  }

  /** The stored views have answered. */
  settle() {
    this.pending = [];
    this.isComputable ||= this.stored.shown.listed.computes;
    this.advance();
  }

  async sendGallery({ token }) {
    const packed = this.stored.contentOf(this.index.gallery);
    this.frame.onReply(
      await packed.then((packed) => ({ token, packed }), ({ message }) => ({ token, error: message })),
    );
  }

  async sendAhead({ name, token }) {
    const found = this.pending.length ? [] : [...await this.stored.ahead(name)];
    this.frame.ahead.learn(token, found.map(([position, snapshot]) => [position, this.presenter.offered(snapshot)]));
  }

  /** Start the engine, or hand it the view, if it is time to. */
  advance(isUrgent = false) {
    if (!this.mayCompute || this.host !== "stored") return;
    const isWanted = isUrgent || this.pending.length || this.stored.shown.link || this.stored.shown.asked;
    if (isWanted || this.isAtLeisure) this.engine.start();
    if (this.engine.state !== "ready" || (this.staysStored && !isWanted)) return;
    [this.host, this.link] = ["handing over", this.stored.link];
    this.handOver(!this.stored.shown.link);
  }

  handOver(keepsView) {
    const opening = { type: "take-over", query: this.link, turn: ++this.turn, keepsView };
    this.engine.post(opening, ...this.pending, { serial: this.serial });
    this.pending = this.pending.filter(({ serial }) => serial);
    this.presenter.forgetEngineViewpoint();
  }

  takeBack() {
    if (this.host !== "stored" && this.engine.state === "ready") this.engine.post({ type: "cancel" });
    this.host = "stored";
  }

  forward(message) {
    if (message.serial || this.engine.state !== "ready") this.pending.push(message);
    if (this.engine.state === "ready") this.engine.post(message);
    if (!message.serial) return;
    setTimeout(() => this.pending.includes(message) && this.presenter.showWaiting(), OVERDUE);
  }

  onEngine() {
    const { state } = this.engine;
    if (state === "starting") return this.stored.shown && this.pending.length && this.presenter.showWaiting();
    this.engineEntry = 0;
    this.inTurn(async () => {
      if (state === "failed") return await this.doWithout();
      if (this.host === "stored") return this.advance();
      // It was stuck, and has started afresh. What was cancelled must not hold it up again.
      this.pending = this.pending.slice(Math.max(0, this.pending.findLastIndex(({ type }) => type === "cancel")));
      this.handOver(true);
    });
  }

  onInterrupted() {
    this.presenter.releaseWaiting("That gave way to a newer change. Please ask again.");
  }

  /** Go back to the stored views, and let them answer what the engine has not. */
  async doWithout() {
    const messages = this.pending.splice(0);
    if (this.host === "engine") await this.stored.open(new URLSearchParams(this.link));
    this.host = "stored";
    if (this.stored.shown.link && !this.stored.shown.fragment) this.presenter.refuseView();
    for (const message of messages) {
      const fields = this.destination(message);
      await (fields ? this.go(message, fields) : this.stay(message));
    }
    this.presenter.releaseWaiting();
  }

  onPacket(view) {
    const { reply, news, turn } = view;
    if (reply) return this.presenter.pass(reply);
    const { entry, acknowledged, link, working, stale, error } = news.state;
    const isNewEntry = entry !== this.engineEntry;
    this.engineEntry = entry;
    if (this.host === "stored" || turn !== this.turn) return;
    this.entry += Number(isNewEntry);
    // The stored picture stays until the engine has a better one.
    const isUnchanged = this.staysStored && link === this.link;
    const hasPicture = view.snapshot.readouts && !stale && !(working && isUnchanged);
    if (this.host === "handing over" && (view.awaits || !(hasPicture || error))) {
      return this.presenter.showStored(working);
    }
    this.host = "engine";
    this.pending = this.pending.filter(({ serial }) => serial > acknowledged);
    if (!view.awaits) this.link = link;
    if (view.lacks && !this.pending.length) this.inTurn(() => this.fallBack(link, !view.snapshot.readouts));
    this.presenter.showComputed(news, view);
  }

  /** The engine lacks a package for these values. A stored view may hold them. */
  async fallBack(link, hasNoPicture) {
    const fields = new URLSearchParams(link);
    if (!(hasNoPicture || await this.stored.find(fields)) || this.link !== link || this.host !== "engine") return;
    await this.stored.open(fields);
    [this.host, this.isComputable] = ["stored", false];
    if (this.stored.shown.link) this.presenter.refuseView();
  }
}

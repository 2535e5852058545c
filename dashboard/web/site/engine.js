// The engine as the page sees it: a worker to start, to send messages to, and to start afresh when it is stuck.

import { element } from "../dom.js";
import { openPacket } from "../packets.js";

// Python cannot be interrupted in a step. One that keeps a newer change waiting for this long, and for longer than a
// new start would take, is ended with its worker.
const LEAST_PATIENCE = 2000;

export class Engine {
  /** @type {"idle" | "starting" | "ready" | "failed"} */
  state = "idle";
  progress = 0;
  loadedAt = 0;
  /** How many lots of messages the worker has been sent, and has begun on. */
  sent = 0;
  heard = 0;
  sign = element(".engine", { hidden: true, role: "progressbar", "aria-label": "Loading the engine" });

  /** The `listener` hears `onEngine()` at each change of state or progress, `onPacket(content)` and `onInterrupted()`. */
  constructor(described, listener) {
    this.described = described;
    this.listener = listener;
    if (!described) this.state = "failed";
  }

  start() {
    if (this.state !== "idle") return;
    [this.held, this.sent, this.heard, this.isFetching] = [new Map(), 0, 0, false];
    this.become("starting");
    try {
      const script = URL.createObjectURL(new Blob([this.described.script], { type: "text/javascript" }));
      this.worker = new Worker(script, { type: "module" });
      this.worker.onmessage = ({ data }) => this.hear(data);
      this.worker.onerror = (event) => this.fail(event.message);
    } catch (error) {
      this.fail(error);
    }
  }

  post(...messages) {
    this.worker.postMessage({ messages, count: ++this.sent });
    if (messages.some((message) => message.serial)) this.watch(this.sent);
  }

  watch(count) {
    const { worker } = this;
    setTimeout(() => {
      if (worker !== this.worker || this.heard >= count || this.state !== "ready") return;
      if (this.isFetching) return this.watch(count);
      this.stop();
      this.state = "idle";
      this.listener.onInterrupted();
      this.start();
    }, Math.max(LEAST_PATIENCE, this.startingTime));
  }

  hear(data) {
    if (data.listens) {
      const addresses = Object.entries(this.described.files).map(([role, name]) => [
        role,
        new URL(`data/${name}`, location.href).href,
      ]);
      this.worker.postMessage({ files: Object.fromEntries(addresses), size: this.described.size });
    } else if (data.progress) {
      const isSeen = Math.floor(50 * data.progress) > Math.floor(50 * this.progress);
      [this.progress, this.loadedAt] = [data.progress, performance.now()];
      if (isSeen) this.become("starting");
    } else if (data.ready) {
      this.startingTime = performance.now() - this.loadedAt;
      this.become("ready");
    } else if (data.packet) {
      const { content, pieces } = openPacket(data.packet, this.held);
      if (content.news) this.held = pieces;
      this.listener.onPacket(content);
    } else if (data.failure) this.fail(data.failure);
    this.heard = data.heard ?? this.heard;
    this.isFetching = data.fetching ?? this.isFetching;
  }

  fail(reason) {
    console.warn("The engine stopped:", reason);
    this.stop();
    this.become("failed");
  }

  stop() {
    if (this.worker) this.worker.onmessage = this.worker.onerror = null;
    this.worker?.terminate();
    this.progress = 0;
  }

  become(state) {
    this.state = state;
    this.sign.hidden = state !== "starting";
    // The rest of the bar stands for the start of Python.
    this.sign.style.width = `${5 + 85 * this.progress}%`;
    this.sign.ariaValueNow = String(Math.round(90 * this.progress));
    this.listener.onEngine();
  }
}

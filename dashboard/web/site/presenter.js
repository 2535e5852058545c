// What the frame and the views are told on a site, whether the stored views or the engine have answered.

import { fromTyped, numberIn, withoutViewpoint } from "./finding.js";
import * as offers from "./offers.js";
import { bound } from "./saving.js";

const WEB_PAGES = ["page.html", "tour.html"];

/** What a typed text shows as until the engine has read it. A number stays as it was if the text is none. */
function asLinked(before, text) {
  if (isNaN(numberIn(before))) return text;
  return isNaN(numberIn(fromTyped(text))) ? before : String(numberIn(fromTyped(text)));
}

export class Presenter {
  /** @type {string[] | null} */
  modes = null;
  viewpoint = { serial: 0 };
  acknowledged = 0;

  /** @param {import("./switchboard.js").Switchboard} board */
  constructor(board) {
    this.board = board;
  }

  look({ camera, time }) {
    this.viewpoint = { camera, time, serial: this.viewpoint.serial + 1 };
  }

  forgetEngineViewpoint() {
    this.engineViewpoint = "";
  }

  /** A stored snapshot, as it is shown. */
  offered(snapshot) {
    const { board } = this;
    return board.mayCompute ? snapshot : offers.withoutPointing(snapshot, board.stored.clicks);
  }

  /** `working` is the engine's progress, while it catches up with the stored view. */
  showStored(working = null) {
    const { stored, engine, index, mayCompute, pending, host, serial } = this.board;
    const { shown } = stored;
    if (!shown) return;
    let { chrome, controls, state, questions } = stored.news();
    if (mayCompute) {
      controls = this.computable(controls, chrome, state);
      if (engine.state !== "ready") controls = offers.withStoredStops(controls, shown.stored);
    } else {
      questions = { ...questions, isStored: true };
      state.warnings = [...state.warnings, ...(shown.unknown ?? [])];
      controls = offers.storedControls(controls, shown, index.views);
      if (!chrome.lesson) chrome = { ...chrome, html: offers.withoutCalls(chrome.html) };
    }
    const waits = mayCompute && (pending.length || shown.link || working);
    state = { ...state, elsewhere: shown.elsewhere, acknowledged: serial };
    this.last = { questions, chrome, controls, state };
    const snapshot = shown.snapshot.error ? this.lastGood(shown) : (this.good = shown).snapshot;
    this.draw(chrome, this.offered(snapshot), true);
    this.tell(waits ? this.waiting(host === "stored" ? null : working) : this.last);
  }

  lastGood(shown) {
    return this.good?.listed === shown.listed ? this.good.snapshot : shown.stored.snapshot;
  }

  showComputed({ chrome, controls, state, questions }, { snapshot, viewpoint, lacks }) {
    const key = `${chrome.page} ${viewpoint.serial}`;
    // A camera of no numbers marks the viewpoint of a hand-over, which the visitor is not to notice.
    if (viewpoint.serial && key !== this.engineViewpoint && viewpoint.camera?.length !== 0) this.look(viewpoint);
    this.engineViewpoint = key;
    state = { ...state, elsewhere: lacks && this.fullLab(state.link) };
    this.last = { questions, chrome, controls: this.computable(controls, chrome, state), state };
    this.draw(chrome, snapshot, !state.working);
    const isOverdue = this.board.pending.some(({ serial }) => serial <= this.acknowledged);
    this.tell(isOverdue ? this.waiting(state.working) : this.last);
  }

  /** Say that the engine is at work, or on its way, and let the frame send newer changes. */
  showWaiting() {
    if (this.last) this.tell(this.waiting(null));
  }

  waiting(working) {
    const { pending, engine, serial } = this.board;
    const { state } = this.last;
    const changes = pending.flatMap(({ values = {} }) => Object.entries(values));
    const typed = Object.fromEntries(changes.map(([name, text]) => [name, asLinked(state.values[name], text)]));
    const link = withoutViewpoint(Object.entries({ ...Object.fromEntries(new URLSearchParams(state.link)), ...typed }));
    const starting = { activity: "Starting the engine…", fraction: engine.progress < 1 ? engine.progress : null };
    const more = {
      working: working ?? (engine.state === "ready" ? {} : starting),
      stale: state.stale || pending.some((message) => message.serial),
      values: { ...state.values, ...typed },
      preset: pending.length ? null : state.preset,
      acknowledged: serial,
      error: "",
      link,
    };
    return { ...this.last, state: { ...state, ...more } };
  }

  computable(controls, chrome, state) {
    return offers.computedControls(controls, chrome.page, state.values, this.board.index.engine.options);
  }

  draw(chrome, snapshot, isFinished) {
    const { stage, index } = this.board;
    stage.show(offers.offeredChrome(chrome, index, []), snapshot, this.viewpoint, isFinished);
  }

  tell({ chrome, controls, state, questions }) {
    const { frame, index, entry, left, host, mayCompute } = this.board;
    const computes = host === "engine" || mayCompute;
    const keyed = (value) => ({ ...value, key: JSON.stringify({ ...value, key: null }) });
    this.acknowledged = Math.max(this.acknowledged, state.acknowledged);
    if (!state.fragment) left.set(chrome.page, state.link.replace(/&lesson=[^&]*&step=\d+|&figure=\d+/, ""));
    frame.receive({
      questions,
      chrome: keyed(offers.offeredChrome(chrome, index, this.modes ?? [])),
      controls: keyed(controls),
      state: {
        ...state,
        targets: computes ? state.targets.filter((name) => index.engine.takers.includes(name)) : [],
        acknowledged: this.acknowledged,
        lacking: this.lacking(computes, state),
        entry,
      },
    });
  }

  /** The files that cannot be had. */
  lacking(computes, { downloads }) {
    const curves = downloads.flatMap(([, stem, suffixes]) => suffixes.map((suffix) => stem + suffix));
    return computes ? this.board.index.engine.lacking : [...WEB_PAGES, "picture.svg", "picture.pdf", ...curves];
  }

  /** Pass on the engine's answer to a question. */
  async pass(reply) {
    const { frame, stage, index } = this.board;
    if (reply.type === "dragged") return stage.scene?.onReply();
    const page = reply.name?.endsWith(".html") && await bound(reply.content, index).then(
      (content) => ({ content }),
      (error) => ({ content: null, error: `The page could not be saved (${error.message}).` }),
    );
    frame.onReply({ ...reply, ...page, local: false });
  }

  /** No engine will answer the knob or the questions that wait for one. */
  releaseWaiting(error = this.notHeld("That needs computing.")) {
    const { frame, stage } = this.board;
    if (stage.scene?.sent) stage.scene.onReply();
    for (const token of frame.awaited.keys()) frame.onReply({ token, error });
  }

  fullLab(link) {
    return this.board.index.fullLab && `${this.board.index.fullLab}?${link}`;
  }

  notHeld(what) {
    const { index, engine, isComputable } = this.board;
    if (isComputable && index.engine && engine.state === "failed") {
      return `${what} The engine did not start in this browser, so only views that were computed beforehand work.`;
    }
    return `${what} This page ${index.files ? "" : "of the site "}holds only views that were computed beforehand.`;
  }

  refuseView() {
    const { shown, link } = this.board.stored;
    shown.warnings = [this.notHeld("This view is not here, so the picture is another.")];
    shown.elsewhere = this.fullLab(link);
    // On a phone the notes lie below the first screen. In an iframe this would scroll the course's page.
    if (self === top) requestAnimationFrame(() => this.board.frame.status.notes.scrollIntoView({ block: "nearest" }));
  }

  refuse({ type, values, chart, token }) {
    const { stored, frame, stage } = this.board;
    if (type === "drag") return stage.scene.onReply();
    if (token != null) return frame.onReply({ type, token, error: this.notHeld("That needs computing.") });
    if (!values && !chart) return;
    const fields = { ...Object.fromEntries(new URLSearchParams(stored.link)), ...values };
    stored.shown.warnings = [this.notHeld(values ? "That value is not here." : "That point is not here.")];
    stored.shown.elsewhere = this.fullLab(withoutViewpoint(Object.entries(fields)));
  }

  cannotRead(error) {
    this.failure = `This site's files could not be read (${error.message}). ` +
      "It must be opened from a web server, with its data folder.";
    const { stored, host } = this.board;
    if (host === "engine") this.tell({ ...this.last, state: { ...this.last.state, ...this.unread() } });
    else if (stored.shown) stored.shown.warnings = [this.failure];
  }

  unread() {
    return { warnings: [this.failure], acknowledged: this.board.serial };
  }
}

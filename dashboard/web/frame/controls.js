// The controls of a model, and the changes that they send. Values travel as the text of a link.

import { arrange, element } from "../dom.js";
import { WIDGETS } from "./widgets.js";

export class Controls {
  main = element(".main-controls");
  sections = element(".sections");
  built = new Map();
  folds = new Map();
  shown = [];
  /** @type {Record<string, string>} */
  waiting = {};
  /** @type {Record<string, string>} */
  sent = {};
  serial = 0;
  isAhead = false;

  /**
   * `ahead` may know a slider's result already, and `preview` then shows it, or with null the server's again.
   * @param {Lab.Send} send
   */
  constructor(send, ahead, preview) {
    this.send = send;
    this.ahead = ahead;
    this.preview = preview;
  }

  get busy() {
    return Object.keys({ ...this.sent, ...this.waiting }).length > 0;
  }

  // One change is in flight at a time, and the newest waits for it: a drag never builds up a queue.
  set(spec, text, isDragged = false) {
    const { name } = spec;
    this.waiting[name] = text;
    const isAlone = Object.keys({ ...this.sent, ...this.waiting }).length === 1;
    const known = isAlone && spec.kind === "number" && this.ahead.at(spec, Number(text), isDragged);
    this.isAhead = Boolean(known);
    if (known) this.preview(known);
    clearTimeout(this.resting);
    // What the browser has shown by itself, the server need only hear of when the drag rests.
    // But it must hear at once of a view that the next change goes on from.
    this.resting = known && isDragged && !known.leads_on ? setTimeout(() => this.flush(), 200) : null;
    if (!this.resting) this.flush();
  }

  flush() {
    clearTimeout(this.resting);
    this.resting = null;
    if (Object.keys(this.sent).length || !Object.keys(this.waiting).length) return;
    [this.sent, this.waiting] = [this.waiting, {}];
    this.serial = this.send({ type: "set", values: this.sent });
  }

  commit() {
    for (const [, control] of this.shown) control.commit?.();
    this.flush();
  }

  /** Drop what has not been sent, since a preset or a link replaces it. */
  drop() {
    clearTimeout(this.resting);
    [this.waiting, this.resting] = [{}, null];
  }

  forget() {
    this.built.clear();
    this.folds.clear();
    this.drop();
  }

  /** @param {Lab.Control} spec */
  make(spec) {
    // A box that goes with its page loses the focus, and what was half typed there is not for the next page.
    const set = (text, isDragged) => this.built.get(spec.name) === control && this.set(control.spec, text, isDragged);
    const approach = (value) => this.ahead.at(control.spec, value, true);
    const control = { ...WIDGETS[spec.kind](spec, set, { approach, release: () => this.flush() }), spec };
    return control;
  }

  /** @param {Lab.ControlPanel} panel */
  build({ main = [], sections = [] }) {
    this.shown = [];
    const nodeOf = (spec) => {
      if (!this.built.has(spec.name)) this.built.set(spec.name, this.make(spec));
      const control = this.built.get(spec.name);
      if (JSON.stringify(spec) !== JSON.stringify(control.spec)) control.fit?.(spec);
      control.spec = spec;
      control.node.title = spec.tip;
      control.node.dataset.name = spec.name;
      this.shown.push([spec.name, control]);
      return control.node;
    };
    arrange(this.main, main.map(nodeOf));
    const sectionOf = ({ heading, controls }) => {
      if (!this.folds.has(heading)) {
        this.folds.set(
          heading,
          element(heading ? "details" : "div", {}, heading && element("summary", {}, heading), element(".stack")),
        );
      }
      arrange(this.folds.get(heading).lastChild, controls.map(nodeOf));
      return this.folds.get(heading);
    };
    arrange(this.sections, sections.map(sectionOf));
  }

  /** @param {Lab.State} state */
  show({ values, acknowledged }) {
    if (acknowledged >= this.serial) {
      this.sent = {};
      if (!this.isAhead || !this.busy) this.preview(null);
    }
    for (const [name, control] of this.shown) {
      if (name in values && !(name in this.sent) && !(name in this.waiting)) control.show(values[name]);
    }
    if (!this.resting) this.flush();
  }
}

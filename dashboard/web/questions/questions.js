// What can be asked of any page: a sweep, and pins to compare with. dashboard/questions/asking.py answers.

import { element, saveBlob } from "../dom.js";
import { Pins } from "./pins.js";
import { Sweep } from "./sweep.js";

export class Questions {
  /**
   * The host's news, or null from a host that computes nothing.
   * @type {Lab.QuestionsNews | null}
   */
  news = null;

  /** @param {Lab.Frame} frame */
  constructor(frame) {
    this.frame = frame;
    this.sweep = new Sweep(this);
    this.pins = new Pins(this);
    const button = (label, title, onclick) => element("button", { type: "button", title, onclick }, label);
    this.sweepButton = button("Sweep", "Plot the numbers against a slider", () => this.toggleSweep());
    this.pinButton = button("Pin", "Keep this view, to compare others with", () => this.pin());
  }

  /** Join the frame's layout. */
  place() {
    const { pictures, numbers, sidebar } = this.frame;
    pictures.after(this.sweep.node);
    numbers.after(this.pins.node);
    sidebar.questions.prepend(this.sweepButton, this.pinButton);
  }

  /** Whether the picture still lacks a pin. */
  get busy() {
    return Boolean(this.news?.pins.working);
  }

  commit() {
    this.sweep.commit();
  }

  /**
   * Send a change. It is numbered, so that whatever is taken next waits for it.
   * @param {Lab.ForQuestions} message
   */
  tell(message) {
    const { frame } = this;
    this.sweep.film.stop();
    frame.post({ ...message, serial: ++frame.serial });
  }

  /**
   * Save a table that the host writes. Resolves to the error, if there is one.
   * @param {"sweep-table" | "pin-table"} type
   */
  async saveTable(type, name) {
    const { content, error } = await this.frame.take({ type });
    if (content) saveBlob(new Blob([content], { type: "text/csv" }), `${this.frame.chrome.page}-${name}.csv`);
    return error;
  }

  toggleSweep() {
    this.isShowWanted = !this.news.sweep;
    this.tell(this.news.sweep ? { type: "sweep-close" } : { type: "sweep", fields: {} });
  }

  async pin() {
    const { frame } = this;
    const { error } = await frame.take({ type: "pin" });
    if (error && !frame.lost) frame.status.show({ ...frame.state, warnings: [error] });
    frame.numbers.parentNode.scrollIntoView({ block: "nearest" });
  }

  /** @param {Lab.QuestionsNews | null} news */
  receive(news) {
    // Views that were fetched ahead of a drag have the pins that there were then.
    if (this.busy && !news?.pins.working) this.frame.ahead.forgetUntil(0);
    this.news = news;
    this.pinButton.hidden = !news || Boolean(news.isStored);
    this.sweepButton.hidden = this.pinButton.hidden || !(news.canSweep || news.sweep);
    this.frame.node.classList.toggle("only-stored", Boolean(news?.isStored));
    this.sweepButton.setAttribute("aria-expanded", Boolean(news?.sweep));
    this.pinButton.disabled = !news?.canPin;
    this.frame.node.classList.toggle("sweeping", Boolean(news?.sweep));
    this.sweep.receive(news?.sweep);
    if (news?.sweep && this.isShowWanted) {
      this.isShowWanted = false;
      this.sweep.node.scrollIntoView({ block: "nearest" });
    }
  }

  /** Follow the view on show, which may be one that the browser shows by itself. */
  follow() {
    const { news, frame: { previewed } } = this;
    if (!previewed?.error) this.pins.show(previewed ? previewed.comparison : news?.pins.comparison, news?.pins);
    this.sweep.mark(previewed ? previewed.here : news?.sweep?.here);
  }
}

// Progress, notes and failures.

import { element } from "./dom.js";

export class Status {
  notes = element(".notes", { role: "status" });
  bar = element("progress", { max: 1, "aria-label": "Progress" });
  activity = element("span");
  reason = element("span");

  /** @param {(request: Lab.Command) => any} send */
  constructor(send) {
    const cancel = element("button", { type: "button", onclick: () => send({ type: "cancel" }) }, "Cancel");
    this.progress = element(".progress", { hidden: true }, this.bar, this.activity, cancel);
    this.retry = element("button", { type: "button", onclick: () => send({ type: "resume" }) }, "Compute again");
    this.failure = element(".failure", { hidden: true, role: "alert" }, this.reason, this.retry);
    this.overlay = element(".overlay", {}, this.failure, this.progress);
  }

  /** Whether work was broken off, and can be taken up again. */
  get isStopped() {
    return !this.retry.hidden;
  }

  /** @param {Partial<Lab.State>} state */
  show({ notes = [], warnings = [], working = null, error = "", stale = false, elsewhere = "" }) {
    const key = JSON.stringify([warnings, notes, elsewhere]);
    if (key !== this.notesKey) {
      this.notes.replaceChildren(
        ...warnings.map((text) => element("p.warning", {}, text)),
        // A site names a running lab that can do what it cannot.
        ...(elsewhere ? [element("p", {}, element("a", { href: elsewhere }, "Open it in the full lab"))] : []),
        ...notes.map((text) => element("p", {}, text)),
      );
    }
    this.notesKey = key;
    this.progress.hidden = !working;
    if (working?.fraction == null) this.bar.removeAttribute("value");
    else this.bar.value = working.fraction;
    this.activity.textContent = working?.activity || "Computing…";
    this.failure.hidden = !error;
    this.retry.hidden = !/^(Cancelled|The server is busy)/.test(error);
    this.reason.textContent = error && (stale ? `${error} The picture is out of date.` : error);
  }
}

// The numbers under the picture, progress, notes and failures.

class Status {
  constructor(send) {
    this.readouts = element("dl.readouts");
    this.notes = element(".notes", { role: "status" });
    this.bar = element("progress", { max: 1, "aria-label": "Progress" });
    this.activity = element("span");
    const cancel = element("button", { type: "button", onclick: () => send({ type: "cancel" }) }, "Cancel");
    this.progress = element(".progress", { hidden: true }, this.bar, this.activity, cancel);
    this.reason = element("span");
    this.retry = element("button", { type: "button", onclick: () => send({ type: "resume" }) }, "Compute again");
    this.failure = element(".failure", { hidden: true, role: "alert" }, this.reason, this.retry);
    this.overlay = element(".overlay", {}, this.failure, this.progress);
  }

  show({ readouts, notes, warnings, working, error, stale }) {
    this.showReadouts(readouts);
    const key = JSON.stringify([warnings, notes]);
    if (key !== this.notesKey) {
      this.notes.replaceChildren(...warnings.map((text) => element("p.warning", {}, text)), ...notes.map((text) => element("p", {}, text)));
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

  showReadouts(readouts) {
    const cells = [...this.readouts.children];
    arrange(this.readouts, readouts.map(({ label, value, tip, colour }, i) => {
      const cell = cells[i] ?? element("div", {}, element("dt"), element("dd"));
      [cell.title, cell.firstChild.textContent, cell.lastChild.textContent] = [tip, label, value];
      cell.lastChild.style.color = colour && `var(--${colour})`;
      return cell;
    }));
  }

  disconnected() {
    this.failure.hidden = false;
    this.progress.hidden = this.retry.hidden = true;
    this.reason.textContent = "The connection to the server is lost. This view comes back by itself when the server does.";
  }
}

// "Add this view": a tour that is kept in the browser, put in order there, and saved as a lesson or a web page.

import { element, iconButton, saveBlob } from "../dom.js";
import { emptyTour, lessonOf, MOST_VIEWS, moved, queryOfView, readTour } from "./tour.js";

// Several labs may share a host.
const KEY = `elastica-tour ${location.pathname.replace(/index\.html$/, "")}`;

export class Collect {
  tour = emptyTour();
  /** The tours before each removal. */
  earlier = [];
  caption = element("textarea", { rows: 2, "aria-label": "Caption", placeholder: "What should one look for here?" });
  list = element("ol.tour-views");
  status = element("p", { role: "status" });

  /** @param {Lab.Frame} frame */
  constructor(frame) {
    this.frame = frame;
    const about = "Add this view to a tour, to save as a lesson or a web page";
    this.button = element("button", { type: "button", title: about, onclick: () => this.open() });
    this.load();
    addEventListener("storage", ({ key }) => key === KEY && this.load());
  }

  load() {
    try {
      this.tour = readTour(localStorage.getItem(KEY)) ?? this.tour;
    } catch {
      // Storage may be blocked in an iframe. `keep` says so.
    }
    this.show();
  }

  keep() {
    try {
      localStorage.setItem(KEY, JSON.stringify(this.tour));
    } catch {
      this.status.textContent = "This browser will not keep the tour, so save it before you leave.";
    }
  }

  change(tour) {
    this.tour = { ...this.tour, ...tour };
    this.status.textContent = "";
    this.keep();
    this.show();
  }

  open() {
    const action = (label, onclick) => element("button", { type: "button", onclick }, label);
    this.adder = element("button.primary", { type: "button", onclick: () => this.add() }, "Add this view");
    this.title = element("input", {
      type: "text",
      "aria-label": "Title of the tour",
      placeholder: "Title of the tour",
    });
    this.title.oninput = () => this.edit(this.tour, "title", this.title.value);
    this.undo = action("Undo", () => this.change(this.earlier.pop()));
    this.whole = element(
      ".stack",
      {},
      this.title,
      this.list,
      element(
        ".chips",
        {},
        !this.frame.state.lacking?.includes("tour.html") &&
          action("Save as web page", (event) => this.savePage(event.currentTarget)),
        action("Save as lesson", () => this.save(lessonOf(this.tour), ".md")),
        action("Clear", () => this.remove(emptyTour())),
      ),
    );
    this.status.textContent = "";
    this.frame.dialogs.open("Your tour", this.caption, this.adder, this.whole, this.undo, this.status);
    this.frame.dialogs.node.classList.add("tour");
    this.show();
  }

  show() {
    const { title, views } = this.tour;
    this.button.textContent = views.length ? `Collect (${views.length})` : "Collect";
    if (!this.whole) return;
    [this.title.value, this.whole.hidden, this.undo.hidden] = [title, !views.length, !this.earlier.length];
    this.list.replaceChildren(...views.map((view, place) => this.entry(view, place)));
  }

  entry(view, place) {
    const { views } = this.tour;
    const box = (tag, field, properties) => {
      const node = element(tag, { ...properties, value: view[field], "aria-label": `${field} of view ${place + 1}` });
      node.oninput = () => this.edit(view, field, node.value);
      return node;
    };
    const shift = (name, label, by) => {
      const button = iconButton(name, `Move view ${place + 1} ${label}`, () => {
        this.change({ views: moved(views, place, place + by) });
        const [up, down] = this.list.children[place + by].querySelectorAll(".shift");
        (by < 0 ? [up, down] : [down, up]).find((one) => !one.disabled).focus();
      });
      button.classList.add("shift");
      button.disabled = !views[place + by];
      return button;
    };
    const show = () => {
      this.frame.dialogs.node.close();
      this.frame.send({ type: "open", query: view.query });
    };
    const buttons = [
      iconButton("play", `Show view ${place + 1}`, show),
      shift("previous", "up", -1),
      shift("next", "down", 1),
      iconButton(
        "close",
        `Remove view ${place + 1}`,
        () => this.remove({ views: views.filter((one) => one !== view) }),
      ),
    ];
    const top = element("div", {}, box("input", "title", { type: "text" }), ...buttons);
    return element("li", {}, top, box("textarea", "caption", { rows: 2 }));
  }

  edit(holder, field, text) {
    holder[field] = text;
    this.keep();
  }

  remove(rest) {
    this.earlier.push(this.tour);
    this.change(rest);
  }

  async add() {
    if (this.tour.views.length >= MOST_VIEWS) {
      this.status.textContent = `A tour has up to ${MOST_VIEWS} views. Save this one, and clear it.`;
      return;
    }
    this.adder.disabled = true;
    this.status.textContent = "Waiting for the view to settle…";
    const { url, error, caveat } = await this.frame.take({ type: "share" });
    this.adder.disabled = false;
    if (!error) {
      const view = { title: this.frame.chrome.heading, caption: this.caption.value, query: queryOfView(url) };
      // Undo would now lose this view too.
      [this.caption.value, this.earlier] = ["", []];
      this.change({ views: [...this.tour.views, view] });
      this.list.lastChild.scrollIntoView({ block: "nearest" });
    }
    this.status.textContent = error || this.status.textContent || `Added. ${caveat ?? ""}`;
  }

  save(content, suffix, notes = []) {
    const name = (this.tour.title.toLowerCase().match(/[\p{L}\p{N}]+/gu)?.slice(0, 8).join("-") ?? "tour") + suffix;
    saveBlob(new Blob([content]), name);
    this.status.textContent = [`Saved ${name}.`, ...notes].join(" ");
  }

  async savePage(button) {
    button.disabled = true;
    this.status.textContent = "Computing the views…";
    const lesson = lessonOf(this.tour);
    const { content, notes, error } = await this.frame.take({ type: "download", file: "tour.html", lesson });
    button.disabled = false;
    if (content) this.save(content, ".html", notes);
    else this.status.textContent = error;
  }
}

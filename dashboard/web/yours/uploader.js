// Open, drop or paste a curve, and choose how it is read.

import { element } from "../dom.js";
import { connect } from "../panel/channel.js";
import { TextBox } from "../textbox.js";
import { View } from "../view.js";
import { Undo } from "./undo.js";

const button = (text, title, onclick) => element("button", { type: "button", title, onclick }, text);

function asBase64(blob) {
  return new Promise((resolve, reject) => {
    const reader = new FileReader();
    reader.onload = () => resolve(String(reader.result).split(",").pop());
    reader.onerror = () => reject(reader.error);
    reader.readAsDataURL(blob);
  });
}

class Uploader extends View {
  fileKey = "";

  constructor(model, send) {
    super();
    this.model = model;
    this.post = send;
    this.serial = model.serial ?? 0;
    // No `accept`: iOS greys out the suffixes that it does not know, and a table may have any.
    const picker = element("input", { type: "file", hidden: true });
    picker.onchange = async () => {
      if (picker.files[0]) await this.open(picker.files[0]);
      picker.value = ""; // So that the same file can be opened again after an edit.
    };
    const text = element("textarea", {
      rows: 5,
      value: model.pasted,
      autocapitalize: "off",
      wrap: "off",
      spellcheck: false,
      placeholder: "x y z\n0 0 0\n1 0 0\n1 1 0.5",
      "aria-label": "Coordinates",
    });
    const use = button(
      "Use these points",
      "Two or three numbers a line",
      () => this.open(new File([text.value], "pasted.txt")),
    );
    const paste = element(".stack", { hidden: true }, text, use);
    const buttons = element(
      ".row",
      {},
      button("Open a file…", `Or drop one on the page: ${model.suffixes.join(" ")}`, () => picker.click()),
      button("Paste…", "Paste coordinates, one point a line", () => (paste.hidden = !paste.hidden) || text.focus()),
    );

    const onchange = () =>
      this.send({ index: Number(this.index.value), ends: this.ends.value, columns: this.columns.node.value });
    const ends = [["As read", "auto"], ["Closed", "closed"], ["Open, repeating", "open"], ["An arc", "arc"]];
    this.index = element("select", { onchange, "aria-label": "Which curve" });
    this.ends = element("select", { onchange, "aria-label": "Ends" }, ...ends.map((option) => new Option(...option)));
    this.columns = new TextBox({ placeholder: "x,y,z or 0,1,2", "aria-label": "Columns" }, onchange);
    const choices = [
      element("label", { title: "The file holds several curves." }, "Which", this.index),
      element(
        "label",
        { title: "An open curve repeats by the shift from its first point to its last. An arc stops at its ends." },
        "Ends",
        this.ends,
      ),
      element("label", { title: "The coordinates, by name or by position from 0." }, "Columns", this.columns.node),
    ];
    this.name = element("b.name");
    this.notes = element(".stack.notes", { role: "status" });
    this.file = element(".stack.file", { hidden: true }, this.name, ...choices);
    this.progress = element("progress", { hidden: true, "aria-label": "Reading the file" });
    this.undo = new Undo(this, (move) => this.post({ move, serial: ++this.serial }), true);
    this.node = element(".uploader", {}, buttons, picker, paste, this.progress, this.file, this.notes, this.undo.node);
    this.node.uploader = this;
    for (const type of ["dragover", "drop"]) {
      const onFiles = (event) => {
        if (!this.node.isConnected || !event.dataTransfer.types.includes("Files")) return;
        event.preventDefault();
        if (type === "drop") this.open(event.dataTransfer.files[0]);
      };
      addEventListener(type, onFiles, { signal: this.removal.signal });
    }
    this.join();
  }

  get busy() {
    return !this.progress.hidden || this.model.serial < this.serial;
  }

  commit() {
    this.columns.commit();
  }

  async open(file) {
    if (file.size > this.model.most_bytes) {
      this.say(`${file.name} is past the lab's limit of ${this.model.most_bytes / 1e6} MB; use the library.`);
      return;
    }
    this.progress.hidden = false;
    try {
      this.send({ name: file.name, content: await asBase64(file) });
    } catch {
      this.progress.hidden = true;
      this.say(`The browser could not read ${file.name}.`);
    }
  }

  send(request) {
    this.progress.hidden = false;
    this.post({ ...request, serial: ++this.serial });
  }

  /** Show an error with a button for each way out, or the choices taken and the reader's notes. */
  say(error, { notes = [], offers = [], answers = [] } = {}) {
    const offered = offers.map((offer) => button(offer, "Read the file in this way", () => this.send({ offer })));
    const again = button("Choose again", "Take back this choice", () => this.send({ offer: null }));
    const hadFocus = this.notes.matches(":focus-within");
    this.notes.replaceChildren(
      ...[
        error && element(offers.length ? "p.question" : "p.error", {}, error),
        ...offered,
        answers.length && element("p.answers", {}, element("span", {}, `${answers.join(". ")}.`), again),
        ...notes.map((note) => element("p", {}, note)),
      ].filter(Boolean),
    );
    if (hadFocus) (offered[0] ?? again).focus();
    if (error) this.notes.scrollIntoView({ block: "nearest" });
  }

  receive(model) {
    const key = JSON.stringify([model.file, model.fresh_starts]);
    this.model = model;
    this.undo.show(model.history);
    if (model.serial < this.serial || (key === this.fileKey && this.progress.hidden)) return;
    this.fileKey = key;
    const { name, labels, index, ends, columns, error } = model.file ?? {};
    this.progress.hidden = true;
    this.file.hidden = !name;
    if (!name) return this.say();
    this.name.textContent = name;
    this.index.replaceChildren(...labels.map((label, i) => new Option(label, String(i))));
    [this.index.value, this.ends.value] = [index, ends];
    this.columns.show(columns ?? "");
    this.index.parentNode.hidden = labels.length < 2;
    this.columns.node.parentNode.hidden = columns === null;
    this.say(error, model.file);
  }
}

export const render = (context) => connect(context, (first, send) => new Uploader(first, send));

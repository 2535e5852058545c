// A box for a value that the host owns. News of the value never disturbs what a visitor is typing, or is about to.

import { element, shortNumber } from "./dom.js";

export class TextBox {
  text = "";
  isEdited = false;

  /** `set` is given what the visitor enters. `atRest` may shorten the text while the focus is elsewhere. */
  constructor(properties, set, atRest = (text) => text) {
    this.set = set;
    this.atRest = atRest;
    this.node = element("input", {
      type: "text",
      autocomplete: "off",
      spellcheck: false,
      ...properties,
      oninput: () => (this.isEdited = true),
      onchange: () => this.commit(),
      // Browsers report no change when the old text is typed again, though a preset may have replaced it since.
      onkeydown: (event) => {
        if (event.key === "Enter" && !event.isComposing) this.commit();
      },
      onfocus: () => this.write(),
      onblur: () => {
        this.commit();
        this.write();
      },
    });
  }

  show(text) {
    this.text = text;
    this.write();
  }

  commit() {
    if (!this.isEdited) return;
    [this.text, this.isEdited] = [this.node.value, false];
    this.set(this.text);
  }

  // Writing to a box drops its selection, and the next keys would then be added to the old value.
  write() {
    const { node } = this;
    const hasFocus = node.getRootNode().activeElement === node;
    const text = hasFocus ? this.text : this.atRest(this.text);
    if (this.isEdited || text === node.value) return;
    const isSelected = hasFocus && node.selectionStart < node.selectionEnd;
    node.value = text;
    if (isSelected) node.select();
  }
}

/** A number is replaced more often than edited, so it is selected on the way in, and again once it is entered. */
export class NumberBox extends TextBox {
  /** Whether the next click selects the number. A further one places the caret. */
  isFresh = false;

  constructor(properties, set) {
    super(properties, (text) => set(text.trim()), fiveDigits);
    const { node } = this;
    const offer = () => {
      node.select();
      this.isFresh = true;
    };
    node.addEventListener("focus", offer);
    node.addEventListener("keydown", (event) => event.key === "Enter" && !event.isComposing && offer());
    node.addEventListener("click", () => {
      if (this.isFresh && !this.isEdited) node.select();
      this.isFresh = false;
    });
  }

  // An emptied box asks for nothing, and gets its value back.
  commit() {
    if (this.node.value.trim()) return super.commit();
    this.isEdited = false;
    this.write();
  }
}

export function fiveDigits(text) {
  return text.length > 7 && Number.isFinite(Number(text)) ? shortNumber(Number(text), 5) : text.replace("-", "−");
}

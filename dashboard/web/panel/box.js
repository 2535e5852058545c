// The browser's end of views/box.py.

import { element } from "../dom.js";
import { NumberBox, TextBox } from "../textbox.js";
import { View } from "../view.js";
import { connect } from "./channel.js";

class Box extends View {
  refusal = element("p", { role: "alert" });

  constructor({ label, is_number, acknowledged }, send) {
    super();
    this.serial = acknowledged;
    const set = (text) => send({ text, serial: ++this.serial });
    this.box = is_number ? new NumberBox({ "aria-label": `${label}, exact value` }, set) : new TextBox({}, set);
    this.node = element(
      is_number ? "label.box.exact" : "label.box",
      {},
      !is_number && label,
      this.box.node,
      this.refusal,
    );
  }

  // Until the server has heard what was entered, its value is an older one.
  show({ text, acknowledged, refusal }) {
    if (acknowledged < this.serial) return;
    this.box.show(text);
    this.refusal.textContent = refusal;
  }
}

export const render = (context) => connect(context, (first, send) => new Box(first, send));

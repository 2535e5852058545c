// The buttons and the keys for undo and redo.

import { element, iconButton } from "../dom.js";

export class Undo {
  /** What the host says can be done, or null while another view has the buttons. */
  state = null;

  /** `move` is called with −1 or 1. Outside the lab's frame, the keys work only within the view. */
  constructor(view, move, withWords = false) {
    this.buttons = [["undo", "Undo", -1], ["redo", "Redo", 1]].map(([name, label, by]) =>
      iconButton(name, label, () => move(Number(by)), withWords && label)
    );
    this.node = element(".undo", {}, ...this.buttons);
    const onKey = (event) => {
      const [key, path] = [event.key?.toLowerCase(), event.composedPath()];
      if (!(event.ctrlKey || event.metaKey) || event.altKey || !["z", "y"].includes(key)) return;
      if (!this.state || !view.node.isConnected || !(this.state.framed || path.includes(view.node))) return;
      if (path[0].matches?.("textarea, input[type=text]")) return;
      event.preventDefault();
      move(key === "y" || event.shiftKey ? 1 : -1);
    };
    addEventListener("keydown", onKey, { signal: view.removal.signal });
  }

  show(state) {
    this.state = state;
    this.node.hidden = !state;
    [this.buttons[0].disabled, this.buttons[1].disabled] = [!state?.undo, !state?.redo];
  }
}

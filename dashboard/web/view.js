// What the views of a page have in common. None of them knows where its content comes from.

import { announce } from "./dom.js";

export class View {
  /** @type {any} */
  node;
  /** The content that its host last sent. */
  own = null;
  previewed = null;
  removal = new AbortController();

  get removed() {
    return this.removal.signal.aborted;
  }

  /** Whether it holds a change that its host has not answered yet. */
  get busy() {
    return false;
  }

  /** Introduce this view to the frame, if it ends up in one. Call it once `node` is made. */
  join() {
    const observer = new ResizeObserver(() => announce(this.node, "view", this));
    observer.observe(this.node);
    this.removal.signal.onabort = () => observer.disconnect();
  }

  receive(content) {
    this.own = content;
    if (!this.previewed) this.show(content);
  }

  /** Show a snapshot that was computed ahead, or with null, the host's content again. */
  preview(snapshot) {
    if (snapshot === this.previewed) return;
    this.previewed = snapshot;
    if (snapshot ?? this.own) this.show(snapshot ?? this.own);
  }

  show(_content) {}

  /** Send what is typed but not entered. */
  commit() {}

  remove() {
    this.removal.abort();
  }
}

// The gallery of the paper's figures. Its stills are asked for when it is first opened.

import { element, nextFrame } from "../dom.js";
import { inflate, openPacket } from "../packets.js";

/** The name of the lesson whose steps are the figures, as in links/figures.py. */
export const FIGURES = "paper/figures";

export const hasFigures = (chrome) => chrome.lessons.some(([name]) => name === FIGURES);

export class Gallery {
  /** @type {Promise<any> | null} */
  content = null;

  /** @param {Lab.Frame} frame */
  constructor(frame) {
    this.frame = frame;
    frame.dialogs.node.addEventListener("close", () => this.note(false));
  }

  /**
   * A dialog can open only once the frame is in the document.
   * @param {Lab.Chrome} chrome
   */
  async openIfAsked(chrome) {
    if (!chrome.modes.includes("gallery") || !hasFigures(chrome)) return this.note(false);
    while (!this.frame.node.isConnected) await nextFrame();
    this.open();
  }

  async open() {
    const { dialogs } = this.frame;
    const message = element("p", { role: "status" }, "Fetching the pictures…");
    dialogs.open("The paper's figures", message);
    dialogs.node.classList.add("gallery");
    this.note(true);
    const { error, summary, figures } = await (this.content ??= this.ask());
    if (error) this.content = null;
    if (!message.isConnected) return;
    message.textContent = error ?? summary;
    if (error) return;
    const cards = figures.map((figure, index) => this.card(figure, index + 1));
    dialogs.body.append(element(".stills", {}, ...cards));
    cards.find((card) => card.ariaCurrent)?.focus();
  }

  /** It needs no result, so unlike `frame.take` it does not wait for work under way. */
  async ask() {
    const { frame } = this;
    if (frame.lost) return { error: "The pictures cannot be fetched until the server is back." };
    const { error, packed } = await frame.ask({ type: "gallery" });
    return error ? { error } : openPacket(await inflate(packed)).content;
  }

  /** While it is open, the address opens it too. */
  note(isOpen) {
    const { address } = this.frame;
    if (isOpen) address.modes.add("gallery");
    else if (!address.modes.delete("gallery")) return;
    address.writeSoon();
  }

  card({ title, still }, number) {
    const { frame } = this;
    const query = `figure=${number}`;
    const onclick = (event) => {
      if (event.ctrlKey || event.metaKey || event.shiftKey) return;
      event.preventDefault();
      this.note(false);
      frame.dialogs.node.close();
      frame.send({ type: "open", query });
    };
    const isShown = new URLSearchParams(frame.state.link).get("figure") === String(number);
    const [, name, words] = title.match(/(.*?)\. (.*)/);
    // The stills are the lab's own files.
    const picture = element("div", { innerHTML: still, "aria-hidden": true });
    const about = { href: `?${query}`, onclick, ariaCurrent: isShown ? "true" : null };
    return element("a", about, picture, element("b", {}, name), " ", words);
  }
}

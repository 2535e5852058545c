// The numbers of a result.

import { announce, arrange, element } from "./dom.js";
import { View } from "./view.js";

export class Readouts extends View {
  list = element("dl.readouts");
  more = element("button.more", { type: "button", onclick: () => this.unfold(this.more.ariaExpanded !== "true") });

  constructor() {
    super();
    this.node = element(".numbers", {}, this.list, this.more);
    this.unfold(false);
    this.join();
  }

  unfold(isOpen) {
    this.more.ariaExpanded = String(isOpen);
    this.more.textContent = isOpen ? "Less" : "More";
    this.more.ariaLabel = isOpen ? "Less: fold the further numbers away" : "More numbers";
    this.list.classList.toggle("unfolded", isOpen);
  }

  show({ readouts }) {
    if (!readouts) return;
    const cells = [...this.list.children];
    arrange(
      this.list,
      readouts.map(({ label, value, tip, colour, folded }, i) => {
        const cell = cells[i] ?? element("div", {}, element("dt"), element("dd"));
        [cell.title, cell.firstChild.textContent, cell.lastChild.textContent] = [tip, label, value];
        cell.lastChild.style.color = /^\w+$/.test(colour) ? `var(--${colour})` : "";
        cell.className = folded ? "folded" : "";
        return cell;
      }),
    );
    this.more.hidden = !readouts.some(({ folded }) => folded);
    announce(this.node, "numbers");
  }
}

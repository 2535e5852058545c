// The numbers of a result.

import { announce, arrange, element } from "./dom.js";
import { View } from "./view.js";

export class Readouts extends View {
  list = element("dl.readouts");

  constructor() {
    super();
    this.node = element("div", {}, this.list);
    this.join();
  }

  show({ readouts }) {
    if (!readouts) return;
    const cells = [...this.list.children];
    arrange(
      this.list,
      readouts.map(({ label, value, tip, colour }, i) => {
        const cell = cells[i] ?? element("div", {}, element("dt"), element("dd"));
        [cell.title, cell.firstChild.textContent, cell.lastChild.textContent] = [tip, label, value];
        cell.lastChild.style.color = /^\w+$/.test(colour) ? `var(--${colour})` : "";
        return cell;
      }),
    );
    announce(this.node, "numbers");
  }
}

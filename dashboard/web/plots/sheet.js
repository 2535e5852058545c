// A small table among the charts. If it has a name, its rows can be chosen.

import { arrange, element } from "../dom.js";

export class Sheet {
  caption = element("caption");
  headings = element("tr");
  table = element("table");
  node = element(".chart.sheet", { tabIndex: 0 }, this.table);
  rows = [];

  constructor(send) {
    this.send = send;
  }

  /** Rows that are unchanged stay, so that the one that was pressed keeps the keyboard's focus. */
  show({ caption, name, chosen, rows: [headings, ...rows] }) {
    this.caption.textContent = caption;
    this.headings.replaceChildren(...headings.map((text) => element("th", {}, text)));
    this.rows = rows.map((cells, index) => {
      const key = JSON.stringify([name, cells]);
      const node = this.rows[index]?.key === key ? this.rows[index].node : this.row(cells, name, index);
      node.ariaCurrent = index === chosen ? "true" : null;
      return { key, node };
    });
    arrange(this.table, [this.caption, this.headings, ...this.rows.map(({ node }) => node)]);
    return this.node;
  }

  row([first, ...others], name, index) {
    const cells = [name ? element("button", { type: "button" }, first) : first, ...others];
    const onclick = name ? () => this.send({ chart: name, at: [0, index, 1, 1] }) : null;
    return element("tr", { onclick }, ...cells.map((cell) => element("td", {}, cell)));
  }
}

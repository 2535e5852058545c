// The readouts of the pinned views and of the one on show, in columns. The pictures come already composed.

import { arrange, element, iconButton } from "../dom.js";

const LAYOUTS = { over: "Overlaid", side: "Side by side" };

export class Pins {
  head = element("tr");
  body = element("tbody");
  notes = element(".said", { role: "status" });

  /** @param {import("./questions.js").Questions} questions */
  constructor(questions) {
    this.questions = questions;
    const button = ([layout, label]) =>
      element("button.quiet", { type: "button", onclick: () => questions.tell({ type: "pin-layout", layout }) }, label);
    this.layouts = Object.entries(LAYOUTS).map(button);
    this.layoutGroup = element("span.segments", { role: "group", "aria-label": "How pins are shown" }, ...this.layouts);
    const save = iconButton("download", "Save the comparison as CSV", () => questions.saveTable("pin-table", "pins"));
    this.corner = element("td", {}, element(".pin-tools", {}, this.layoutGroup, save));
    const table = element("table", { "aria-label": "Pinned views" }, element("thead", {}, this.head), this.body);
    this.node = element(".pins", { hidden: true }, element(".scroller", { tabIndex: 0 }, table), this.notes);
  }

  // Cells are changed in place, so that a button keeps the focus during a drag.
  /**
   * @param {Lab.PinTable | null} comparison
   * @param {Partial<Lab.PinsNews>} news
   */
  show(comparison, { layout = "", notes = [] } = {}) {
    const { frame, pinButton } = this.questions;
    if (!comparison && this.node.matches(":focus-within")) pinButton.focus();
    this.node.hidden = !comparison;
    frame.node.classList.toggle("comparing", Boolean(comparison));
    frame.node.classList.toggle("side-by-side", Boolean(comparison) && layout === "side");
    if (!comparison) return;
    const { headings, rows } = comparison;
    this.layoutGroup.hidden = !frame.chrome.pictures.includes("Scene");
    Object.keys(LAYOUTS).forEach((one, i) => this.layouts[i].setAttribute("aria-pressed", one === layout));
    fill(this.head, this.corner, "th", headings);
    const before = [...this.body.children];
    const hadFocus = this.body.matches(":focus-within");
    const kept = (index) => (index === rows.length - 1 ? before.at(-1) : before.slice(0, -1)[index]);
    const nodes = rows.map((row, index) => this.row(kept(index) ?? this.newRow(index, rows.length), row, headings));
    arrange(this.body, nodes);
    if (hadFocus && !this.body.matches(":focus-within")) pinButton.focus();
    const failed = rows.filter(({ state }) => state).map(({ caption, state }) => `${caption}: ${state}`);
    const said = [...failed, ...notes].join(" ");
    if (said !== this.notes.textContent) this.notes.textContent = said;
  }

  newRow(index, count) {
    /** @param {Lab.PinCommand["type"]} type */
    const tell = (type) => () => this.questions.tell({ type, index });
    const isPin = index < count - 1;
    const caption = isPin
      ? element("button.caption", { type: "button", onclick: tell("pin-open") })
      : element("b.caption");
    const last = isPin ? iconButton("close", "", tell("pin-remove")) : element("small", {}, "on show");
    return element("tr", {}, element("th", { scope: "row" }, element("div", {}, element("i"), caption, last)));
  }

  /**
   * @param {any} node
   * @param {Lab.PinRow} row
   */
  row(node, { caption, colour, cells, state }, headings) {
    const [swatch, name, last] = node.firstChild.firstChild.children;
    swatch.style.background = colour;
    name.textContent = caption;
    name.title = colour ? `Go to ${caption}` : caption;
    if (colour) last.title = last.ariaLabel = `Remove the pin ${caption}`;
    fill(node, node.firstChild, "td", headings.map((_, i) => cells[i] || (state ? "" : "–")));
    return node;
  }
}

function fill(row, first, tag, texts) {
  const cells = texts.map((textContent, i) => Object.assign(row.children[i + 1] ?? element(tag), { textContent }));
  arrange(row, [first, ...cells]);
}

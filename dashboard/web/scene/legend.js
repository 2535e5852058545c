// One legend under all the views, where it covers nothing. Layers that look alike and are named alike share an entry.

import { element, shortNumber } from "../dom.js";

export class Legend {
  node = element(".legend", { hidden: true });
  /** Each swatch's node, and the colours along it. */
  swatches = new Map();

  show({ views, scale }) {
    const named = views.flatMap(({ layers }) => layers).filter((layer) => layer.name);
    const meaning = (layer) => JSON.stringify([layer.name, layer.values ? layer.value_range : layer.colour]);
    const entries = new Map(named.map((layer) => [meaning(layer), layer]));
    const key = String([...entries.keys()]);
    if (key === this.key) return;
    this.key = key;
    this.swatches.clear();
    this.node.hidden = !named.length;
    this.node.replaceChildren(...[...entries.values()].map((layer) => this.entry(layer, scale)));
  }

  entry({ name, colour, values, value_range }, scale) {
    const swatch = element(values ? "i.ramp" : "i");
    this.swatches.set(swatch, values ? scale : [colour]);
    if (!values) {
      swatch.style.background = colour.startsWith("#") ? colour : `var(--${colour}, #888)`;
      return element("span", {}, swatch, name);
    }
    swatch.style.background = `linear-gradient(to right, ${scale})`;
    const [low, high] = value_range.map((value) => shortNumber(value));
    return element("span", {}, `${name}  ${low}`, swatch, high);
  }
}

// One chart: a figure that HoloViews drew without data, fed here, with its caption, legend, zoom and clicks.

import { element, iconButton, nextFrame } from "../dom.js";
import { bokehImage, embedFigure } from "../internals.js";
import { library } from "../libraries.js";
import { saveChart } from "./export.js";
import { legendEntries } from "./legend.js";

export class Chart {
  /** Where there is no HoloViews, a function from a chart to its figure. */
  static figureOf = null;
  caption = element("figcaption");
  legend = element(".legend");
  canvas = element(".figure");
  cursor = element(".cursor", { hidden: true });
  band = element(".band", { hidden: true });
  waiting = element(".waiting", {}, "Drawing…");
  described = null;
  item = null;
  figure = null;
  zoom = null;
  fed = [];

  constructor(send) {
    this.send = send;
    this.reset = iconButton("home", "Reset the zoom", () => this.zoomTo(null));
    const save = iconButton("download", "Save as SVG", () => this.figure && saveChart(this));
    this.reset.hidden = true;
    this.area = element(".area", {}, this.waiting, this.canvas, this.cursor, this.band);
    this.area.addEventListener("pointerdown", (event) => this.press(event), { capture: true });
    this.node = element(
      "figure.chart",
      {},
      element(".heading", {}, this.caption, this.reset, save),
      this.legend,
      this.area,
    );
    this.node.chart = this;
    // A chart out of sight costs nothing.
    this.observer = new IntersectionObserver((entries) => {
      this.isSeen = entries.at(-1).isIntersecting;
      this.request();
    }, { rootMargin: "100px" });
    this.observer.observe(this.node);
    this.resizer = new ResizeObserver(() => this.request());
    this.resizer.observe(this.area);
  }

  show(described, figure) {
    if (String(described.limits) !== String(this.described?.limits)) this.zoom = null;
    const drawn = Chart.figureOf && (this.item ?? JSON.stringify(Chart.figureOf(described)));
    [this.described, this.item] = [described, figure?.item ?? drawn];
    this.caption.textContent = figure?.error ?? described.caption;
    this.waiting.hidden = Boolean(figure?.error || this.figure);
    this.node.dataset.name = described.name;
    this.area.classList.toggle("clickable", Boolean(described.name));
    this.request();
  }

  // Draw at most once at a time, and always end on the newest data.
  async request() {
    this.wanted = true;
    if (this.drawing) return;
    this.drawing = true;
    try {
      while (this.wanted && this.isSeen && this.item && !this.removed) {
        this.wanted = false;
        await library("bokeh");
        this.figure ??= await embedFigure(JSON.parse(this.item), this.canvas);
        if (this.removed) return this.figure.remove();
        this.waiting.hidden = true;
        this.drawLegend();
        this.feed(this.figure, this.fed);
        await this.figure.painted();
        this.placeCursor();
        await nextFrame();
      }
    } catch (error) {
      // Bokeh throws if the chart leaves the page while it is being drawn.
      if (this.node.isConnected) throw error;
    } finally {
      this.drawing = false;
    }
  }

  /** Give a figure its data and its limits. `fed` remembers what it has already. */
  feed(figure, fed) {
    const { data, layout } = this.described;
    data.forEach((piece, index) => {
      const key = piece.times ? `${piece.key} ${this.time}` : piece.key;
      if (fed[index] !== key) feedMark(figure.source(index), layout.marks[index].kind, piece, this.time);
      fed[index] = key;
    });
    const [x, y] = this.zoom ?? this.limits(figure.box);
    figure.model.x_range.setv({ start: x[0], end: x[1] });
    figure.model.y_range.setv({ start: y[0], end: y[1] });
    this.reset.hidden = !this.zoom;
  }

  limits({ width, height }) {
    const { limits, same_scale } = this.described;
    if (!same_scale || !width || !height) return limits;
    const unit = Math.max((limits[0][1] - limits[0][0]) / width, (limits[1][1] - limits[1][0]) / height);
    return limits.map(([low, high], axis) =>
      [-1, 1].map((side) => (low + high + side * unit * [width, height][axis]) / 2)
    );
  }

  drawLegend() {
    const entries = legendEntries(this.described);
    const key = JSON.stringify(entries.map(({ before, after }) => [before, after]));
    if (key !== this.legendKey) {
      this.legend.replaceChildren(
        ...entries.map(({ before, swatch, after }) => element("span", {}, before, swatch, after)),
      );
    }
    this.legendKey = key;
    // On a narrow screen it scrolls sideways, which the keyboard can do only with the focus.
    this.legend.tabIndex = this.legend.scrollWidth > this.legend.clientWidth ? 0 : -1;
  }

  follow(time) {
    if (time === this.time) return;
    this.time = time;
    this.placeCursor();
    if (this.described.data.some((piece) => piece.times)) {
      this.timer ??= setTimeout(() => ((this.timer = null), this.request()), 100);
    }
  }

  placeCursor() {
    const box = this.figure?.box;
    const x = box && this.described.cursor && this.time != null ? this.figure.toScreen(this.time, 1)[0] : NaN;
    this.cursor.hidden = !(x >= box?.left && x <= box?.right);
    if (!this.cursor.hidden) place(this.cursor, x, box.top, 1, box.height);
  }

  zoomTo(limits) {
    this.zoom = limits;
    this.request();
  }

  // A click chooses. A drag with the mouse zooms to its rectangle, and one with a finger scrolls the page.
  press(down) {
    const { left, top } = this.canvas.getBoundingClientRect();
    const [x, y] = [down.clientX - left, down.clientY - top];
    if (down.button || !this.figure?.box.contains(x, y)) return;
    const gesture = new AbortController();
    const spans = ({ clientX, clientY }) =>
      [[x, clientX - left], [y, clientY - top]].map((pair) => pair.sort((a, b) => a - b));
    const on = (type, listener) => addEventListener(type, listener, { signal: gesture.signal, capture: true });
    const end = () => (gesture.abort(), (this.band.hidden = true));
    on("pointercancel", end);
    on("pointermove", (event) => {
      const [[x0, x1], [y0, y1]] = spans(event);
      this.band.hidden = down.pointerType !== "mouse" || Math.min(x1 - x0, y1 - y0) < 8;
      place(this.band, x0, y0, x1 - x0, y1 - y0);
    });
    on("pointerup", (event) => {
      const [[x0, x1], [y0, y1]] = spans(event);
      const [low, high] = [this.figure.toData(x0, y1), this.figure.toData(x1, y0)];
      const [here, beside] = [this.figure.toData(x, y), this.figure.toData(x + 1, y - 1)];
      if (!this.band.hidden) this.zoomTo([[low[0], high[0]], [low[1], high[1]]]);
      else if (this.described.name && Math.hypot(x1 - x0, y1 - y0) < 8) {
        this.send({ chart: this.described.name, at: [...here, beside[0] - here[0], beside[1] - here[1]] });
      }
      end();
    });
  }

  remove() {
    this.removed = true;
    this.observer.disconnect();
    this.resizer.disconnect();
    if (!this.drawing) this.figure?.remove();
  }
}

function place(node, left, top, width, height) {
  Object.assign(node.style, { left: `${left}px`, top: `${top}px`, width: `${width}px`, height: `${height}px` });
}

function feedMark({ glyph, data_source: source }, kind, piece, time) {
  let [x, y] = [piece.x.data, piece.y.data];
  if (piece.times && x.length) [x, y] = [x, y].map((values) => [interpolated(piece.times.data, values, time ?? 0)]);
  const fields = (...names) => names.map((name) => glyph[name].field);
  const columns = (names, ...values) => Object.fromEntries(names.map((name, i) => [name, values[i]]));
  if (kind === "heat") {
    const [low, high] = piece.value_range;
    glyph.color_mapper.setv({ low, high, nan_color: "#00000000" });
    const values = piece.values
      ? [bokehImage(piece.values), x[0], y[0], x[1] - x[0], y[1] - y[0]].map((value) => [value])
      : [[], [], [], [], []];
    source.data = columns(fields("image", "x", "y", "dw", "dh"), ...values);
  } else if (kind === "band") {
    source.data = columns(fields("x", "y"), [...x, ...x.slice().reverse()], [
      ...y,
      ...piece.base.data.slice().reverse(),
    ]);
  } else {
    const texts = kind === "words" ? { [glyph.text.field]: piece.texts } : piece.tips ? { tip: piece.tips } : {};
    source.data = { ...columns(fields("x", "y"), x, y), ...texts };
  }
}

function interpolated(times, values, time) {
  const after = times.findIndex((one) => one >= time);
  if (after <= 0) return values.at(after);
  const share = (time - times[after - 1]) / (times[after] - times[after - 1]);
  return values[after - 1] + share * (values[after] - values[after - 1]);
}

// A chart's layout as a Bokeh figure, where there is no HoloViews. The engine can make layouts that no build has seen.
// A test holds these figures equal to those of views/figures.py.

const FONT = "Helvetica, Arial, sans-serif";
const GREY = "#8892a0";
const DASHES = { solid: [], dashed: [6], dotted: [2, 4] };

const value = (value) => ({ type: "value", value });
const fields = (...names) => Object.fromEntries(names.map((field) => [field, { type: "field", field }]));
const map = (entries) => ({ type: "map", entries });
const painted = (colour) => (colour.startsWith("#") ? colour : GREY);
let lastId = 0;
const model = (name, attributes = {}) => ({ type: "object", name, id: `site-${++lastId}`, attributes });

/** Return what views/figures.py would for a chart. `scale` has the colours of a heat map. */
export function figureOf({ layout, scale }) {
  const renderers = layout.marks.map((mark, index) => renderer(mark, index, scale));
  const [x, y] = [axis(layout.x), axis(layout.y)];
  const grid = (axis, dimension) => model("Grid", { dimension, axis: { id: axis.id }, ticker: tickerOf(axis) });
  const root = model("Figure", {
    x_range: model("Range1d", { start: 1, end: 2 }),
    y_range: model("Range1d", { start: 1, end: 2 }),
    x_scale: model(layout.x.log ? "LogScale" : "LinearScale"),
    y_scale: model(layout.y.log ? "LogScale" : "LinearScale"),
    renderers,
    toolbar: model("Toolbar", { tools: layout.marks.flatMap((mark, index) => tips(mark, renderers[index])) }),
    below: [x],
    left: [y],
    center: layout.grid ? [grid(x, 0), grid(y, 1)] : [],
    sizing_mode: "stretch_both",
    width: null,
    height: null,
    title: null,
    toolbar_location: null,
    outline_line_alpha: 0,
    background_fill_alpha: 0,
    min_border_top: 6,
    min_border_bottom: 10,
    min_border_left: 10,
    min_border_right: 14,
  });
  return { root_id: root.id, doc: { title: "", roots: [root] } };
}

const tickerOf = (axis) => ({ id: axis.attributes.ticker.id });

function renderer(mark, index, scale) {
  const glyph = GLYPHS[mark.kind]({ ...mark, colour: painted(mark.colour) }, scale);
  const columns = Object.values(glyph.attributes).flatMap((one) => (one?.field ? [[one.field, []]] : []));
  return model("GlyphRenderer", {
    name: `mark ${index}`,
    data_source: model("ColumnDataSource", { data: map(columns) }),
    glyph,
    selection_glyph: null,
    nonselection_glyph: null,
    muted_glyph: null,
  });
}

const GLYPHS = {
  trace: ({ colour, opacity, width, dash }) =>
    model("Line", {
      ...fields("x", "y"),
      line_color: colour,
      line_alpha: opacity,
      line_width: width,
      line_dash: DASHES[dash],
    }),
  points: ({ colour, opacity, outline, hollow, marker, size }) =>
    model("Scatter", {
      ...fields("x", "y"),
      marker: value(marker),
      size: value(size),
      fill_color: value(hollow ? null : colour),
      fill_alpha: value(opacity),
      line_color: value(painted(outline || colour)),
      line_alpha: value(opacity),
      line_width: value(hollow || marker === "x" ? 2.5 : 1),
    }),
  band: ({ colour, opacity }) =>
    model("Patch", { ...fields("x", "y"), fill_color: colour, fill_alpha: opacity, line_color: null }),
  words: ({ colour }) =>
    model("Text", {
      ...fields("x", "y", "text"),
      text_color: value(colour),
      text_font: value(FONT),
      text_font_size: value("13px"),
      text_align: value("center"),
      text_baseline: value("middle"),
    }),
  heat: ({ opacity }, scale) =>
    model("Image", {
      ...fields("x", "y", "dw", "dh", "image"),
      global_alpha: value(opacity),
      color_mapper: model("LinearColorMapper", { palette: blended(scale, 64) }),
    }),
};

function blended(colours, count) {
  const channel = (colour, k) => parseInt(colour.slice(1 + 2 * k, 3 + 2 * k), 16);
  return Array.from({ length: count }, (_, i) => {
    const place = (i / (count - 1)) * (colours.length - 1);
    const [low, high, share] = [colours[Math.floor(place)], colours[Math.ceil(place)], place % 1];
    const mixed = [0, 1, 2].map((k) => Math.floor((1 - share) * channel(low, k) + share * channel(high, k) + 1e-9));
    return `#${mixed.map((part) => part.toString(16).padStart(2, "0")).join("")}`;
  });
}

function tips({ kind, tips }, { id }) {
  const shown = tips
    ? { tooltips: '<div style="white-space: pre">@tip</div>' }
    : kind === "heat" && { tooltips: "@image{%.4g}", formatters: map([["@image", "printf"]]) };
  return shown ? [model("HoverTool", { renderers: [{ id }], limit: 1, ...shown })] : [];
}

function axis({ log, label, ticks, format, colour }) {
  // A link can bring a layout, and Bokeh would run text between dollar signs as TeX.
  const plain = (text) => String(text).replace(/\$\$|\\[[(]/g, "");
  const named = Array.isArray(ticks?.[0]) && ticks.map(([tick, text]) => [tick, plain(text)]);
  const fixed = ticks && model("FixedTicker", { ticks: named ? named.map(([tick]) => tick) : ticks, minor_ticks: [] });
  const own = log ? model("LogTicker", { num_minor_ticks: 10, mantissas: [1, 5] }) : model("BasicTicker");
  return model(log ? "LogAxis" : "LinearAxis", {
    ticker: fixed ?? own,
    formatter: format
      ? model("PrintfTickFormatter", { format: plain(format) })
      : model(log ? "LogTickFormatter" : "BasicTickFormatter"),
    visible: ticks?.length !== 0,
    axis_label: plain(label) || null,
    axis_label_text_font: FONT,
    axis_label_text_font_style: "normal",
    major_label_text_font: FONT,
    major_label_text_font_size: "12px",
    ...(colour && { styles: map([["--bk-axis-label-text-color", `var(--${colour})`]]) }),
    ...(named && { major_label_overrides: map(named), axis_line_alpha: 0, major_tick_line_alpha: 0 }),
  });
}

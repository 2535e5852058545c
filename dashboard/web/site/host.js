// The stored views: which one is on show, and what the frame is told of it. Nothing here computes.

import { FIGURES } from "../frame/gallery.js";
import { candidates, fromTyped, viewpointOf, withoutViewpoint } from "./finding.js";
import { readFragment } from "./fragment.js";

// A click this many pixels from a stored one counts as that.
const CLICK_REACH = 40;

export class StoredHost {
  /**
   * What is on show: a view's `listed` entry and `stored` content, perhaps with one `slider` at a `position`.
   * `step` has the words of the lesson's step. With a `link`, the view only stands in for what that names.
   * An address with fields that are `unknown` here is kept whole, as `asked`, since the engine may know them.
   */
  shown = null;

  constructor(index, contentOf) {
    this.views = index.views;
    this.contentOf = contentOf;
  }

  async load(view) {
    const [stored, snapshot] = await Promise.all([view.file, view.snapshot].map(this.contentOf));
    return Object.assign(stored, { snapshot });
  }

  firstView(page) {
    return this.views.find((view) => view.page === page && !view.isFurther) ?? this.views[0];
  }

  stepOf(fields) {
    const lesson = fields.has("figure") ? FIGURES : fields.get("lesson");
    const step = Number(fields.get("figure") ?? fields.get("step") ?? 1);
    return this.views.find((view) => view.lesson && view.lesson === lesson && view.step === step);
  }

  pageOf(fields) {
    return fields.get("page") ?? this.stepOf(fields)?.page ?? "shape";
  }

  /** Resolve to what would be on show for an address, or to null if no view holds it. */
  async find(fields) {
    const own = this.stepOf(fields);
    if ((fields.has("lesson") || fields.has("figure")) && !own && !fields.has("page")) return null;
    for (const { view, slider, position, notes } of candidates(this.views, own, this.pageOf(fields), fields)) {
      const stored = await this.load(view);
      const snapshot = slider ? (await this.along(stored, slider)).get(position) : stored.snapshot;
      if (!snapshot) continue;
      const step = own && (await this.contentOf(own.file)).chrome;
      return { listed: view, stored, snapshot, slider, position, step, warnings: [], unknown: notes };
    }
    return null;
  }

  /** Show an address, or a stand-in. Resolves to its camera and time. */
  async open(fields, fragment, isOneView) {
    const { notes, modes: _, ...viewpoint } = viewpointOf(fields);
    const isCarried = /^\d/.test(fragment ?? "");
    /** @type {any} */
    let shown = !isCarried && await this.find(fields);
    if (!shown) {
      const own = isCarried ? null : this.stepOf(fields);
      const listed = own?.page === this.pageOf(fields) ? own : this.firstView(this.pageOf(fields));
      const stored = await this.load(listed);
      const step = listed === own && stored.chrome;
      shown = { listed, stored, step, snapshot: stored.snapshot, link: withoutViewpoint(fields), warnings: [] };
    }
    if (isCarried) {
      const carried = await readFragment(fragment).catch((error) => ({ snapshot: { error: error.message }, link: "" }));
      Object.assign(shown, { fragment, snapshot: carried.snapshot, carried: carried.link });
    }
    this.shown = { ...shown, warnings: notes, asked: shown.unknown?.length && withoutViewpoint(fields) };
    // As in the lab, a lesson's step brings its own camera and time unless the address has others.
    const own = (shown.step && !fields.has("page")) || isOneView ? shown.stored.viewpoint : {};
    return { camera: viewpoint.camera ?? own.camera, time: viewpoint.time ?? own.time };
  }

  /** Show the view with some values changed, and resolve to whether there is one. */
  async set(values) {
    const fields = new URLSearchParams(this.link);
    for (const [name, text] of Object.entries(values)) fields.set(name, fromTyped(text));
    const found = await this.find(fields);
    if (found) this.shown = { ...found, asked: found.unknown.length && withoutViewpoint(fields), unknown: [] };
    return Boolean(found);
  }

  /** The same, with the slider that was moved before put back, since each is stored by itself. */
  async setAlone(values) {
    const { slider, listed, stored, link } = this.shown;
    const before = link ? listed.values : slider && { [slider]: listed.values[slider] };
    if (!before || !await this.set({ ...before, ...values })) return false;
    const label = stored.controls.main.find(({ name }) => name === slider)?.label;
    const said = `${label} went back to ${Number(Number(before[slider]).toPrecision(5))}`.replace("-", "−");
    if (label) this.shown.warnings = [`${said}: these sliders were computed beforehand, one at a time.`];
    return true;
  }

  async click({ chart, at: [x, y, width, height] }) {
    const away = ([name, across, up]) => (name === chart ? Math.hypot((across - x) / width, (up - y) / height) : 1 / 0);
    const [nearest] = this.clicks.filter((click) => away(click) < CLICK_REACH).sort((a, b) => away(a) - away(b));
    return Boolean(nearest) && await this.set(nearest[3]);
  }

  get clicks() {
    return this.shown.step?.clicks ?? [];
  }

  async along(stored, name) {
    return new Map(stored.sliders[name] ? await this.contentOf(stored.sliders[name].file) : []);
  }

  /** Resolve to the snapshots at a slider's other positions. */
  async ahead(name) {
    const { stored, listed, slider, link } = this.shown;
    if (link || (slider && slider !== name)) return new Map();
    return (await this.along(stored, name)).set(Number(listed.values[name]), stored.snapshot);
  }

  /** Resolve to the numbers on show, as CSV. */
  async numbers() {
    const { stored, snapshot } = this.shown;
    if (snapshot === stored.snapshot) return await this.contentOf(stored.table);
    // A spreadsheet must not take a link's text for a formula.
    const cell = (text) => `"${text.replaceAll("−", "-").replace(/^(?=[=+@]|-[^\d.])/, "'").replaceAll('"', '""')}"`;
    const rows = (snapshot.readouts ?? []).map(({ label, value }) => `${cell(label)},${cell(value)}\n`);
    return `\ufeffquantity,value\n${rows.join("")}`;
  }

  get link() {
    const { listed, slider, position, step, link, asked } = this.shown;
    const { name, step: number } = step?.lesson ?? {};
    const place = name === FIGURES ? { figure: number } : name ? { lesson: name, step: number } : {};
    const moved = slider ? { [slider]: position } : {};
    return link || asked ||
      withoutViewpoint(
        Object.entries({ v: 1, ...place, page: listed.page, ...listed.values, ...moved, ...listed.asked }),
      );
  }

  /** The sweep and the pins that were stored with the view. A sweep holds only along its own slider. */
  questions() {
    const { stored: { questions }, snapshot, slider, fragment } = this.shown;
    const holds = questions.sweep && !fragment && (!slider || slider === questions.sweep.settings.fields.x);
    return {
      ...questions,
      sweep: holds ? { ...questions.sweep, here: snapshot.here } : null,
      pins: { ...questions.pins, comparison: snapshot.comparison },
    };
  }

  /** What shell/visit.py would tell the frame. */
  news() {
    const { listed, stored, snapshot, slider, position, step, link, warnings, fragment, carried } = this.shown;
    const words = snapshot.error ? stored.snapshot : snapshot;
    const heading = stored.chrome.pages.find(([name]) => name === listed.page)?.[2] ?? stored.chrome.heading;
    const { lesson, ...intro } = step?.lesson ? step : { lesson: null, heading, ...words };
    const sent = `This result came with the link. Its settings: ${carried?.slice(0, 300).replaceAll("&", ", ")}`;
    return {
      questions: this.questions(),
      chrome: { ...stored.chrome, lesson, heading: intro.heading, html: intro.html, formula: intro.formula },
      controls: fragment ? { main: [], sections: [] } : stored.controls,
      state: {
        ...stored.state,
        values: { ...stored.state.values, ...(slider && { [slider]: String(position) }) },
        notes: [...(snapshot.notes ?? []), ...(carried ? [sent] : [])],
        playable: snapshot.playable,
        preset: slider || link ? null : stored.state.preset,
        link: this.link,
        error: snapshot.error ?? "",
        stale: Boolean(snapshot.error || (link && !fragment)),
        warnings,
        fragment,
      },
    };
  }
}

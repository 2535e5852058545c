// Answers the frame's messages from stored views, as shell/visit.py does by computing.

import { candidates, viewpointOf, withoutViewpoint } from "./finding.js";
import { readFragment } from "./fragment.js";

const DRAWN_HERE = ["Scene", "PlotsBeside"];

export class Host {
  frame = null;
  modes = null;
  entry = 0;
  acknowledged = 0;
  looks = 0;
  failure = "";
  /** What is on show: a stored view's `listed` entry and `stored` content, perhaps with one `slider` at a `position`. */
  shown = null;
  queue = Promise.resolve();

  constructor(index, contentOf, stage) {
    this.views = index.views;
    this.isSavedPage = Boolean(index.files);
    this.contentOf = contentOf;
    this.stage = stage;
  }

  handle(message) {
    if (message.type === "ahead") return this.sendAhead(message).catch(() => {});
    if (message.type === "plots") return this.queue;
    return (this.queue = this.queue.then(async () => {
      try {
        await this.act(message);
      } catch (error) {
        this.failure =
          `This site's files could not be read (${error.message}). It must be opened from a web server, with its data folder.`;
        if (this.shown) this.shown.warnings = [this.failure];
      }
      this.acknowledged = message.serial ?? this.acknowledged;
      if (this.shown) this.publish();
    }));
  }

  async act(message) {
    const { shown } = this;
    if (["open", "page", "preset", "reset", "leave-lesson"].includes(message.type)) this.entry += 1;
    switch (message.type) {
      case "open":
      case "return":
        return await this.open(new URLSearchParams(message.query), message.fragment);
      case "page":
        return await this.show(this.firstView(message.name));
      case "preset":
        return await this.show(this.presets().find(({ preset }) => preset === message.name));
      case "reset":
        return await this.show(shown.inLesson || this.isSavedPage ? shown.listed : this.firstView(shown.listed.page), {
          inLesson: shown.inLesson,
        });
      case "leave-lesson":
        return (shown.inLesson = false);
      case "set":
        return await this.set(message.values);
      case "share":
        return this.frame.onReply({
          token: message.token,
          url: this.frame.address.url.replace(`&${message.withoutMode}=1`, ""),
        });
      case "python":
        return this.frame.onReply({
          token: message.token,
          code: shown.slider || shown.carried ? "" : shown.stored.python,
          isStored: true,
        });
      default:
        if (message.chart) {
          shown.warnings = [this.notHeld("A click on a chart needs a result that is not here.", this.link())];
        }
    }
  }

  firstView(page) {
    return this.views.find((view) => view.page === page) ?? this.views[0];
  }

  presets() {
    return this.views.filter(({ page, lesson, preset }) => page === this.shown.listed.page && preset && !lesson);
  }

  notHeld(what, query) {
    const holder = this.isSavedPage ? "This page" : "This site";
    return `${what} ${holder} holds only views that were computed beforehand. To compute it, run elastica-lab, and open http://localhost:5006/?${query}`;
  }

  async open(fields, fragment) {
    const { notes, modes, ...viewpoint } = viewpointOf(fields);
    this.modes ??= modes;
    const fallback = this.firstView(fields.get("page"));
    if (/^\d/.test(fragment ?? "")) {
      const carried = await readFragment(fragment).catch((error) => ({ error: error.message, link: undefined }));
      const link = withoutViewpoint(fields);
      return this.show(fallback, { ...carried, link, fragment, viewpoint, warnings: notes, carried: carried.link });
    }
    if (await this.showHeld(fields, { viewpoint, warnings: notes })) return;
    const link = withoutViewpoint(fields);
    return this.show(fallback, {
      link,
      error: this.notHeld("This view is not here, so the picture is another.", link.slice(0, 400)),
    });
  }

  async showHeld(fields, { viewpoint, warnings }) {
    for (const { view, slider, position, inLesson, notes } of candidates(this.views, fields)) {
      const moved = slider && (await this.along(await this.contentOf(view.file), slider)).get(position);
      if (slider && !moved) continue;
      await this.show(view, {
        slider,
        position,
        inLesson,
        viewpoint,
        warnings: [...warnings, ...notes],
        snapshot: moved,
      });
      return true;
    }
  }

  // Each slider is stored with the others at the view's own values, so moving one puts the others back.
  async set(values) {
    const { listed, inLesson } = this.shown;
    const place = inLesson ? { lesson: listed.lesson, step: listed.step } : {};
    const typed = Object.entries(values).map(([name, text]) => [name, text.replace("−", "-").replace(",", ".")]);
    const fields = new URLSearchParams({
      v: "1",
      ...place,
      page: listed.page,
      ...listed.values,
      ...Object.fromEntries(typed),
    });
    if (await this.showHeld(fields, { viewpoint: "same", warnings: [] })) return;
    this.shown.warnings = [this.notHeld("That value is not here.", withoutViewpoint(fields).slice(0, 400))];
  }

  async along(stored, name) {
    return new Map(stored.sliders[name] ? await this.contentOf(stored.sliders[name].file) : []);
  }

  async sendAhead({ name, token }) {
    const { stored, listed, slider } = this.shown;
    if (slider && slider !== name) return this.frame.ahead.learn(token, []);
    const found = (await this.along(stored, name)).set(Number(listed.values[name]), stored.snapshot);
    this.frame.ahead.learn(token, found);
  }

  /** @param {any} more */
  async show(listed, more = {}) {
    const stored = await this.contentOf(listed.file);
    const pictures = stored.chrome.pictures.filter((name) => DRAWN_HERE.includes(name));
    if (listed.page !== this.shown?.listed.page) this.stage.open(pictures);
    if (more.viewpoint !== "same") {
      // As in the lab, a lesson's step brings its own camera and time unless the address has others.
      const own = more.inLesson || this.isSavedPage ? stored.viewpoint : {};
      this.viewpoint = {
        camera: more.viewpoint?.camera ?? own.camera,
        time: more.viewpoint?.time ?? own.time,
        serial: ++this.looks,
      };
    }
    const snapshot = more.snapshot ?? stored.snapshot;
    this.shown = {
      warnings: [],
      ...more,
      listed,
      stored,
      pictures,
      snapshot,
      error: more.error ?? snapshot.error ?? "",
    };
    if (!snapshot.error || !this.stage.content) {
      this.stage.show(snapshot.error ? stored.snapshot : snapshot, this.viewpoint).catch(() => {});
    }
  }

  link() {
    const { stored, slider, position, inLesson, link } = this.shown;
    const fields = new URLSearchParams(stored.state.link);
    if (slider) fields.set(slider, String(position));
    if (!inLesson) ["lesson", "step"].forEach((name) => fields.delete(name));
    return link ?? withoutViewpoint(fields);
  }

  publish() {
    const { stored, snapshot, slider, position, error, warnings, fragment, carried } = this.shown;
    const sent = carried
      ? [`This result came with the link. Its settings: ${carried.slice(0, 300).replaceAll("&", ", ")}`]
      : [];
    const state = {
      ...stored.state,
      values: { ...stored.state.values, ...(slider && { [slider]: String(position) }) },
      notes: [...(snapshot.notes ?? []), ...sent],
      playable: snapshot.playable,
      preset: slider || fragment || error ? null : stored.state.preset,
      link: this.link(),
      targets: [],
      stale: Boolean(error),
      entry: this.entry,
      acknowledged: this.acknowledged,
    };
    const keyed = (value) => ({ ...value, key: JSON.stringify(value) });
    this.frame.receive({
      chrome: keyed(this.chrome()),
      controls: keyed(this.controls()),
      state: { ...state, error, warnings, fragment },
    });
  }

  chrome() {
    const { stored, inLesson, pictures } = this.shown;
    const { chrome, snapshot } = stored;
    const question = chrome.pages.find(([name]) => name === chrome.page)?.[2] ?? chrome.heading;
    return {
      ...chrome,
      ...(inLesson ? {} : { lesson: null, heading: question, html: snapshot.html, formula: snapshot.formula }),
      pages: this.isSavedPage ? [] : chrome.pages.filter(([name]) => this.views.some(({ page }) => page === name)),
      lessons: chrome.lessons.filter(([name]) => this.views.some(({ lesson }) => lesson === name)),
      presets: this.isSavedPage
        ? []
        : chrome.presets.filter((name) => this.presets().some(({ preset }) => preset === name)),
      modes: this.modes ?? [],
      pictures,
      tools: 0,
    };
  }

  controls() {
    const { stored, carried } = this.shown;
    const main = stored.controls.main.filter(({ kind }) => !carried && kind !== "button");
    return {
      main: main.map((spec) => ({ ...spec, stops: stored.sliders[spec.name]?.stops ?? spec.stops })),
      sections: [],
    };
  }
}

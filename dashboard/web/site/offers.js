// A site offers only what works on it. Each function here takes out of the lab's news what does not.

import { same } from "./finding.js";
import { DRAWN_HERE } from "./stage.js";

// A sentence that asks for a click, a drawing or a knob.
const CALLS_FOR_WORK = /(?<=^|[.>] ?)(Click|Draw a|Drag the knob)[^.<]*\. ?/g;

/** The pages, lessons and presets that this site has. */
export function offeredChrome(chrome, { views, pages }, modes) {
  const hasPreset = (name) => views.some(({ page, preset }) => page === chrome.page && preset === name);
  return {
    ...chrome,
    pages: chrome.pages.filter(([name]) => pages.includes(name)),
    lessons: chrome.lessons.filter(([name]) => views.some(({ lesson }) => lesson === name)),
    presets: pages.includes(chrome.page) ? chrome.presets.filter(hasPreset) : [],
    pictures: chrome.pictures.filter((name) => DRAWN_HERE.includes(name)),
    tools: 0,
    modes,
  };
}

/** The controls without the options that need a package which the engine lacks. */
export function computedControls(controls, page, values, lacking) {
  return changed(controls, (spec) => {
    const lacks = (value) => lacking.includes(`${page} ${spec.name}=${value}`) && value !== values[spec.name];
    if (spec.kind === "switch") return !lacks("0") && !lacks("1") && spec;
    return spec.options ? { ...spec, options: spec.options.filter(([, value]) => !lacks(value)) } : spec;
  });
}

/** While the engine starts, a slider that has stored positions stops at those. */
export function withStoredStops(controls, { sliders }) {
  return changed(controls, (spec) => (sliders[spec.name] ? { ...spec, stops: sliders[spec.name].stops } : spec));
}

/** With no engine, only the controls that lead to another stored view, with only those values. */
export function storedControls(controls, { listed, stored }, views) {
  const others = views.filter(({ page }) => page === listed.page);
  return changed(controls, (spec) => {
    const isAlike = ({ values }) =>
      Object.keys(values).every((name) => name === spec.name || same(values[name], listed.values[name]));
    const held = others.filter(isAlike).flatMap(({ values }) => values[spec.name] ?? []);
    if (spec.kind === "number") {
      const stops = [...new Set([...held.map(Number), ...(stored.sliders[spec.name]?.stops ?? [])])];
      return stops.length > 1 && { ...spec, stops: stops.sort((a, b) => a - b) };
    }
    if (new Set(held).size < 2 || !["one", "switch"].includes(spec.kind)) return false;
    return { ...spec, options: spec.options?.filter(([, value]) => held.includes(value)) };
  });
}

export function withoutCalls(text) {
  return text.replace(CALLS_FOR_WORK, "");
}

/** With no engine, a snapshot has no knobs, and only the charts named in `clicks` take a click. */
export function withoutPointing(snapshot, clicks) {
  const inert = (chart) => ({ ...chart, name: "", caption: withoutCalls(chart.caption) });
  return {
    ...snapshot,
    picture: snapshot.picture && { ...snapshot.picture, handles: [], key: `${snapshot.picture.key} stored` },
    charts: snapshot.charts?.map((chart) => (clicks.some(([name]) => name === chart.name) ? chart : inert(chart))),
  };
}

function changed({ main, sections }, change) {
  const kept = (specs) => specs.map(change).filter(Boolean);
  return {
    main: kept(main),
    sections: sections.map((one) => ({ ...one, controls: kept(one.controls) })).filter((one) => one.controls.length),
  };
}

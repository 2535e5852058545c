// Which stored view an address names. The rules are those of links/query.py.

const MODES = ["present", "embed", "gallery"];
const RESERVED = ["v", "page", "lesson", "step", "figure", "camera", "time", ...MODES];

// The same as in links/query.py.
const NUMBER = /^[-+]?(\d+\.?\d*|\.\d+)(e[-+]?\d{1,3})?$/i;
const numberIn = (text = "") => (NUMBER.test(text = text.trim().replace("−", "-")) ? Number(text) : NaN);

/** Whether two texts of a link give the same value. */
export const same = (a, b) => a === b || numberIn(a) === numberIn(b);
const shortened = (text) => `“${text.length > 40 ? `${text.slice(0, 39)}…` : text}”`;

/** Return the views that may hold an address, the likeliest first, each with the one slider that it must move.
 * `own` is the view of its lesson's step. */
export function candidates(views, own, page, fields) {
  const given = Object.fromEntries([...fields].filter(([name]) => !RESERVED.includes(name)));
  const found = views.filter((view) => view.page === page).flatMap((view) => {
    const asked = { ...view.defaults, ...(fields.has("page") ? {} : own?.values), ...given };
    const moved = Object.keys(view.values).filter((name) => !same(asked[name], view.values[name]));
    if (moved.length > 1 || (moved.length && !view.sliders.includes(moved[0]))) return [];
    const unknown = Object.keys(given).filter((name) => !(name in view.values));
    const notes = unknown.map((name) =>
      `The link's ${shortened(`${name}=${given[name]}`)} was ignored: this view has no such setting.`
    );
    return [{ view, slider: moved[0], position: numberIn(asked[moved[0]]), notes }];
  });
  const rank = ({ view, slider }) =>
    (view === own ? 0 : 4) + (slider ? 2 : 0) + (view.lesson || view.isFurther ? 1 : 0);
  return found.sort((a, b) => rank(a) - rank(b));
}

/** Return an address's camera, time and modes. What is left out or damaged is null. */
export function viewpointOf(fields) {
  const numbers = (name) => fields.get(name)?.split(",").map(numberIn) ?? [];
  const [camera, time] = [numbers("camera"), numbers("time")];
  const [gaze, up] = [camera.slice(0, 3).map((x, i) => x - camera[i + 3]), camera.slice(6)];
  const looks = camera.length === 9 && camera.every((x) => Math.abs(x) <= 1e4) &&
    Math.hypot(...gaze.map((x, i) => gaze.at(i - 1) * up[i] - x * up.at(i - 1))) >= 1e-6;
  const viewpoint = {
    camera: looks ? camera : null,
    time: time.length === 1 && Number.isFinite(time[0]) ? time[0] : null,
  };
  const damaged = ["camera", "time"].filter((name) => fields.has(name) && viewpoint[name] == null);
  return {
    ...viewpoint,
    modes: MODES.filter((mode) => ["1", "true"].includes(fields.get(mode)?.toLowerCase())),
    notes: damaged.map((name) => `The link's ${shortened(`${name}=${fields.get(name)}`)} was ignored: it is damaged.`),
  };
}

/** An address without what only the browser knows. */
export function withoutViewpoint(fields) {
  const kept = [...fields].filter(([name]) => !["camera", "time", ...MODES].includes(name));
  return String(new URLSearchParams(kept)).replaceAll("%2C", ",");
}

// Which stored view an address names. The rules are those of links/query.py.

const RESERVED = ["v", "page", "lesson", "step", "camera", "time", "present", "embed"];

const same = (a, b) => a === b || (a !== "" && b !== "" && Number(a) === Number(b));
const shortened = (text) => `“${text.length > 40 ? `${text.slice(0, 39)}…` : text}”`;

/** Return the views that may hold an address, the likeliest first, each with the one slider that it must move. */
export function candidates(views, fields) {
  const [lesson, step] = [fields.get("lesson"), Number(fields.get("step") ?? 1)];
  const own = views.find((view) => view.lesson && view.lesson === lesson && view.step === step);
  if (lesson && !own && !fields.has("page")) return [];
  const page = fields.get("page") ?? own?.page ?? "shape";
  const given = Object.fromEntries([...fields].filter(([name]) => !RESERVED.includes(name)));
  const found = views.filter((view) => view.page === page).flatMap((view) => {
    const asked = { ...view.defaults, ...(fields.has("page") ? {} : own?.values), ...given };
    const moved = Object.keys(view.values).filter((name) => !same(asked[name], view.values[name]));
    if (moved.length > 1 || (moved.length && !view.sliders.includes(moved[0]))) return [];
    const unknown = Object.keys(given).filter((name) => !(name in view.values));
    const notes = unknown.map((name) =>
      `The link's ${shortened(`${name}=${given[name]}`)} was ignored: this view has no such setting.`
    );
    return [{ view, slider: moved[0], position: Number(asked[moved[0]]), inLesson: view === own, notes }];
  });
  const rank = ({ view, slider }) => (view === own ? 0 : 4) + (slider ? 2 : 0) + (view.lesson ? 1 : 0);
  return found.sort((a, b) => rank(a) - rank(b));
}

/** Return an address's camera, time and modes. What is left out or damaged is null. */
export function viewpointOf(fields) {
  const numbers = (name) => fields.get(name)?.split(",").map((text) => (text.trim() ? Number(text) : NaN)) ?? [];
  const [camera, time] = [numbers("camera"), numbers("time")];
  const looks = camera.length === 9 && camera.every((x) => Math.abs(x) <= 1e4) &&
    camera.slice(0, 3).some((x, i) => x !== camera[i + 3]);
  const viewpoint = {
    camera: looks ? camera : null,
    time: time.length === 1 && Number.isFinite(time[0]) ? time[0] : null,
  };
  const damaged = ["camera", "time"].filter((name) => fields.has(name) && viewpoint[name] == null);
  return {
    ...viewpoint,
    modes: ["present", "embed"].filter((mode) => ["1", "true"].includes(fields.get(mode))),
    notes: damaged.map((name) => `The link's ${shortened(`${name}=${fields.get(name)}`)} was ignored: it is damaged.`),
  };
}

/** An address without what only the browser knows. */
export function withoutViewpoint(fields) {
  const kept = [...fields].filter(([name]) => !["camera", "time", "present", "embed"].includes(name));
  return String(new URLSearchParams(kept)).replaceAll("%2C", ",");
}

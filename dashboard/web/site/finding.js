// Which stored view an address names. The rules are those of links/query.py.

const MODES = ["present", "embed", "gallery"];
const RESERVED = ["v", "page", "lesson", "step", "figure", "camera", "time", ...MODES];

const NUMBER = /^[-+]?(\d+\.?\d*|\.\d+)(e[-+]?\d{1,3})?$/i;
const [MOST_DIGITS, MOST_QUOTED] = [400, 40];
const [FARTHEST_CAMERA, LEAST_GAZE] = [1e4, 1e-6];
// But not that of 1,250, which is 1.25 to some and 1250 to others.
const DECIMAL_COMMA = /^(?!\s*[-−+]?[1-9]\d{0,2},\d{3}\s*$)(\s*[-−+]?\d*),(\d*(?:e[-−+]?\d+)?\s*)$/i;

/** The number in a link's text, or NaN. */
export function numberIn(text = "") {
  const plain = text.trim().replaceAll("−", "-");
  return plain.length <= MOST_DIGITS && NUMBER.test(plain) && Number.isFinite(Number(plain)) ? Number(plain) : NaN;
}

/** What a visitor typed, as the text of a link. */
export const fromTyped = (text) => text.replace(DECIMAL_COMMA, "$1.$2");

/** Whether two texts of a link give the same value. */
export const same = (a, b) => a === b || numberIn(a) === numberIn(b);

function ignored(name, text, why) {
  const letters = [...`${name}=${text}`];
  if (letters.length > MOST_QUOTED) letters.splice(MOST_QUOTED - 1, Infinity, "…");
  return `The link's “${letters.join("")}” was ignored: ${why}.`;
}

/** Return the views that may hold an address, the likeliest first, each with the one slider that it must move.
 * `own` is the view of its lesson's step. */
export function candidates(views, own, page, fields) {
  const given = Object.fromEntries([...fields].filter(([name]) => !RESERVED.includes(name)));
  const found = views.filter((view) => view.page === page).flatMap((view) => {
    const asked = { ...view.values, ...view.defaults, ...(fields.has("page") ? {} : own?.values), ...given };
    const moved = Object.keys(view.values).filter((name) => !same(asked[name], view.values[name]));
    if (moved.length > 1 || (moved.length && !view.sliders.includes(moved[0]))) return [];
    // A view that was stored with a sweep or pins is only for an address that has them.
    const hasQuestions = Object.entries(view.asked).every(([name, text]) => same(given[name], text));
    if (!hasQuestions && (view !== own || fields.has("page"))) return [];
    const unknown = Object.keys(given).filter((name) => !(name in view.values || name in view.asked));
    const notes = unknown.map((name) => ignored(name, given[name], "this view has no such setting"));
    return [{ view, slider: moved[0], position: numberIn(asked[moved[0]]), notes }];
  });
  const rank = ({ view, slider }) =>
    (view === own ? 0 : 4) + (slider ? 2 : 0) + (view.lesson || view.isFurther ? 1 : 0);
  return found.sort((a, b) => rank(a) - rank(b));
}

/** Return an address's camera, time and modes. What is left out or damaged is null. */
export function viewpointOf(fields) {
  const [last, notes] = [new Map(fields), []];
  const read = (name, valueOf) => {
    try {
      return last.has(name) ? valueOf(last.get(name)) : null;
    } catch ({ message }) {
      notes.push(ignored(name, last.get(name), message));
      return null;
    }
  };
  const [camera, time] = [read("camera", readCamera), read("time", readNumber)];
  return { camera, time, modes: MODES.filter((mode) => read(mode, readFlag)), notes };
}

function readNumber(text) {
  if (Number.isNaN(numberIn(text))) throw new Error("it must be a number");
  return numberIn(text);
}

function readFlag(text) {
  if (!/^(0|1|true|false)$/i.test(text)) throw new Error("it must be 0 or 1");
  return /^(1|true)$/i.test(text);
}

function readCamera(text) {
  const numbers = text.split(",").map(readNumber);
  if (numbers.length !== 9 || numbers.some((x) => Math.abs(x) > FARTHEST_CAMERA)) {
    throw new Error("it must be nine numbers of ordinary size: the eye, the centre and up");
  }
  const [gaze, up] = [numbers.slice(0, 3).map((x, i) => x - numbers[i + 3]), numbers.slice(6)];
  if (Math.hypot(...gaze.map((x, i) => gaze.at(i - 1) * up[i] - x * up.at(i - 1))) < LEAST_GAZE) {
    throw new Error("it does not look anywhere");
  }
  return numbers;
}

/** An address without what only the browser knows. */
export function withoutViewpoint(fields) {
  const kept = [...fields].filter(([name]) => !["camera", "time", ...MODES].includes(name));
  return String(new URLSearchParams(kept)).replaceAll("%2C", ",");
}

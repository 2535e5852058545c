// Whether a typed number, or the view on show, meets a task's target. lessons/tasks.py reads the targets.

const DIGITS = String.raw`(?:\d+\.?\d*|\.\d+)(?:e[-+]?\d+)?`;
const NUMBER = new RegExp(String.raw`^([-+]?)(${DIGITS})?[*·×]?(π)?(?:/(${DIGITS}))?$`);
const SUPERSCRIPTS = "⁰¹²³⁴⁵⁶⁷⁸⁹⁻";
// Round-off must not fail an answer on the very edge of its tolerance.
const EDGE = 1e-9;

/** Every number that a text can mean: none, one, or two for "1,250". */
export function meanings(text, unit = "") {
  let plain = text.replace(/[⁰¹²³⁴-⁹⁻]+/, (raised) => "^" + [...raised].map(lowered).join("")).normalize("NFKC");
  plain = plain.toLowerCase().replace(/^.*[=≈~]/, "").replace(/[−–—]/g, "-").replace(/[\s'’]/g, "").replace(/\.$/, "");
  const ending = unit.normalize("NFKC").toLowerCase();
  if (ending && plain.endsWith(ending)) plain = plain.slice(0, -ending.length);
  plain = plain.replace(/°$/, "").replace("pi", "π").replace(/(?<=^[-+]?)10\^/, "1e").replace(/[*·×x]10\^/, "e");
  const isGrouped = /^[-+]?[1-9]\d{0,2}(,\d{3})+(\.\d*)?$/.test(plain);
  const spellings = [plain.replace(",", "."), ...(isGrouped ? [plain.replaceAll(",", "")] : [])];
  return spellings.map(valueOf).filter(Number.isFinite);
}

function lowered(character) {
  return "0123456789-"[SUPERSCRIPTS.indexOf(character)];
}

function valueOf(plain) {
  const [, sign, digits, pi, divisor] = NUMBER.exec(plain) ?? [];
  if (!digits && !pi) return NaN;
  return (sign === "-" ? -1 : 1) * Number(digits ?? 1) * (pi ? Math.PI : 1) / Number(divisor ?? 1);
}

/** The number that an author or a readout wrote. One who writes "10,000" means thousands. */
const written = (text) => meanings(text).at(-1);

export function meets(value, { value: wanted, within, relation }) {
  const target = written(wanted);
  const allowed = written(within.replace("%", "")) * (within.endsWith("%") ? Math.abs(target) / 100 : 1);
  return {
    "=": Math.abs(value - target) <= allowed * (1 + EDGE) + EDGE * Number(!target),
    "<": value < target,
    ">": value > target,
    "≤": value <= target,
    "≥": value >= target,
  }[relation];
}

/** @returns {{isRight?: boolean, text: string}} */
export function verdict(typed, target) {
  const values = meanings(typed, target.unit);
  if (!values.length) return { text: "Type a number, such as 1.5, −3, 1/2 or 2π." };
  const right = values.filter((value) => meets(value, target)).length;
  if (right && right < values.length) {
    return { text: `Do you mean ${values.join(" or ")}? Write it without the comma.` };
  }
  if (right) return { isRight: true, text: "Right." };
  return { isRight: false, text: values.some((value) => meets(-value, target)) ? "Mind the sign." : "Not yet." };
}

/**
 * Find a goal's number among pairs of a name and a text. The whole name counts first, as in "Length L";
 * then its symbol at the end, "L"; then the words before that, "length".
 */
export function named(name, shown) {
  const fits = [
    (label) => label.toLowerCase() === name.toLowerCase(),
    (label) => label.split(" ").length > 1 && label.split(" ").at(-1) === name && !label.includes("/"),
    (label) => label.toLowerCase().startsWith(`${name.toLowerCase()} `),
  ];
  const [label, text] = fits.map((fit) => shown.find(([label]) => fit(label))).find(Boolean) ?? [];
  return label && { label, text, value: written(text.replace(/(?<=\d)\s*[^\d\s.,e−+-].*$/, "")) };
}

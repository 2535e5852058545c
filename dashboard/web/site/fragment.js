// A result that came in a link, as links/fragment.py writes it. Anyone can write one, so all of it is checked.

import { fromBase64 } from "../dom.js";
import { inflate, openPacket } from "../packets.js";

// The same as in limits.py.
const [MOST_CHARACTERS, MOST_BYTES] = [64_000, 2_000_000];
const COLOUR = /^(#[0-9a-f]{3,8}|[a-z]*)$/i;
const KINDS = ["tube", "surface", "line", "dots", "balls", "arrows", "labels"];
const TEX = new Set(
  `A L V class text textstyle displaystyle operatorname mathbf mathrm mathbb mathcal quad qquad frac tfrac sqrt left right
  big Big lvert rvert langle rangle lVert rVert dot ddot hat bar tilde vec oint int iint sum prod min max det sin cos exp
  log mod bmod pmod times cdot circ pm mp le leq ge geq ne neq approx sim propto to mapsto in infty partial nabla perp
  prime ldots dots ell star alpha beta gamma delta varepsilon epsilon zeta eta theta kappa lambda mu nu xi pi rho sigma
  tau phi varphi chi psi omega Gamma Delta Theta Lambda Sigma Phi Psi Omega`.split(/\s+/),
);

/** Return the sender's link and snapshot, without words that are not plain, or throw an error that says what is wrong. */
export async function readFragment(text) {
  if (text.length > MOST_CHARACTERS) {
    throw new Error(`This link's result is past the limit of ${MOST_CHARACTERS.toLocaleString("en")} characters.`);
  }
  if (!text.startsWith("1")) {
    throw new Error("This link's result is in a format that this site does not know. A newer lab may have written it.");
  }
  try {
    const bytes = await inflate(fromBase64(text.slice(1).replaceAll("-", "+").replaceAll("_", "/")), MOST_BYTES);
    const { link, picture, readouts, notes, charts, html = "", formula = "" } = openPacket(bytes).content;
    checkPicture(picture);
    checkColours([picture, readouts, charts]);
    for (const { rows, layout, data, names, limits } of charts) {
      insist(
        rows
          ? rows.every(Array.isArray)
          : layout.marks.length === data.length && names.length === data.length && limits.length === 2,
      );
    }
    const words = readouts.map(({ label, value, tip, colour, folded }) => ({
      label: String(label),
      value: String(value),
      tip: String(tip),
      colour,
      folded: Boolean(folded),
    }));
    const intro = { html: isPlainHtml(html) ? html : "", formula: isPlainTex(formula) ? formula : "" };
    return {
      link: String(link),
      snapshot: {
        picture,
        readouts: words,
        notes: notes.map(String),
        charts,
        playable: Boolean(picture.clock),
        ...intro,
      },
    };
  } catch (error) {
    if (error.message === "too large") {
      throw new Error(`This link's result unpacks to more than the limit of ${MOST_BYTES / 1e6} MB.`);
    }
    throw new Error("This link's result is damaged. It may have been cut short on its way; ask for it again.");
  }
}

// The few tags that a page's text has, with no other attribute. Nothing in them can load, run or lead anywhere.
export function isPlainHtml(html) {
  const text = html.replace(/<\/?(p|em|strong|code|span|span class="math inline")>/g, "");
  return !/[<>]/.test(text) && !text.includes("&#") && isPlainTex(text);
}

// MathJax has commands that make links and styles, and others that can spell them. So only ordinary ones pass.
export function isPlainTex(tex) {
  return tex.length < 2000 && [...tex.matchAll(/\\([a-z]+)/gi)].every(([, name]) => TEX.has(name));
}

function insist(condition) {
  if (!condition) throw new Error("damaged");
}

function checkPicture({ views, eye, up, clock, scale }) {
  insist(
    views.length >= 1 && views.length <= 8 && scale.length > 1 && [...eye, ...up].filter(Number.isFinite).length === 6,
  );
  insist(!clock || (clock.times.length && clock.times.every(Number.isFinite)));
  for (const { kind, points, colour } of views.flatMap(({ layers }) => layers)) {
    insist(
      KINDS.includes(kind) && points.data instanceof Float32Array && points.shape.at(-1) === 3 &&
        typeof colour === "string",
    );
  }
}

// A colour goes into a style, where it could otherwise name an image on another host.
function checkColours(value) {
  if (typeof value !== "object" || !value || ArrayBuffer.isView(value)) return;
  for (const [key, inner] of Object.entries(value)) {
    if (["colour", "outline", "scale"].includes(key)) insist([inner].flat().every((colour) => COLOUR.test(colour)));
    else checkColours(inner);
  }
}

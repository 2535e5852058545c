// Typeset formulas with the MathJax that Bokeh serves. It is large, so it loads after the first picture.

import { texToSvg } from "../internals.js";
import { library } from "../libraries.js";

const MACROS = { L: "\\class{length}{L}", A: "\\class{area}{\\mathbf{A}}", V: "\\class{volume}{\\mathbf{V}}" };

export async function typeset(root) {
  const formulas = [...root.querySelectorAll(".math:not(.typeset)")];
  if (!formulas.length) return;
  const canTypeset = await library("mathjax").then(() => true, () => false);
  for (const formula of formulas.filter((node) => !node.classList.contains("typeset"))) {
    const tex = formula.textContent;
    formula.classList.add("typeset");
    if (!canTypeset) {
      // In a notebook there may be no MathJax. Symbols in the text stay readable; a whole formula would not.
      formula.textContent = tex.replace(/\\class\{\w+\}|[\\{}]/g, "");
      formula.hidden = formula.classList.contains("formula");
      continue;
    }
    formula.replaceChildren(texToSvg(tex, formula.classList.contains("block"), MACROS));
    formula.firstChild.setAttribute("aria-hidden", true);
    formula.setAttribute("role", "math");
    formula.setAttribute("aria-label", tex);
  }
}

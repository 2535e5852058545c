// Typeset formulas with the MathJax that Bokeh serves. It is large, so it loads after the first picture.

const MACROS = { L: "\\class{length}{L}", A: "\\class{area}{\\mathbf{A}}", V: "\\class{volume}{\\mathbf{V}}" };
let mathJax = null;

function loadMathJax() {
  const bokeh = document.querySelector('script[src*="/bokeh.min.js"], script[src*="/bokeh-3"]');
  mathJax ??= new Promise((resolve, reject) => {
    if (!bokeh) return reject(new Error("Bokeh is inlined"));
    const src = bokeh.src.replace(/\/bokeh(?=\.min|-3)(?!.*\/)/, "/bokeh-mathjax");
    document.head.append(element("script", { src, onload: resolve, onerror: reject }));
  }).then(() => Bokeh.require("models/text/mathjax/index"));
  return mathJax;
}

async function typeset(root) {
  const formulas = [...root.querySelectorAll(".math:not(.typeset)")];
  if (!formulas.length) return;
  const library = await loadMathJax().catch(() => null);
  for (const formula of formulas.filter((node) => !node.classList.contains("typeset"))) {
    const tex = formula.textContent;
    formula.classList.add("typeset");
    if (!library) {
      // In a notebook there may be no MathJax. Symbols in the text stay readable; a whole formula would not.
      formula.textContent = tex.replace(/\\class\{\w+\}|[\\{}]/g, "");
      formula.hidden = formula.classList.contains("formula");
      continue;
    }
    formula.replaceChildren(library.tex2svg(tex, { display: formula.classList.contains("block") }, MACROS).firstChild);
    formula.setAttribute("role", "math");
    formula.setAttribute("aria-label", tex);
  }
}

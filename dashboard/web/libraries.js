// Plotly, Bokeh and MathJax are large, so each is waited for only by what needs it.

import { element } from "./dom.js";
import { bokehScript } from "./internals.js";

const loading = new Map();
let addressOf = null;

/** Say where a page without a server finds them. */
export function findLibrariesWith(lookUp) {
  addressOf = lookUp;
}

/** Resolves when "plotly", "bokeh" or "mathjax" is ready. */
export function library(name) {
  if (!loading.has(name)) loading.set(name, load(name));
  return loading.get(name);
}

async function load(name) {
  if (name === "mathjax") await library("bokeh");
  const src = await (addressOf?.(name) ?? (name === "mathjax" && bokehScript("bokeh-mathjax")));
  if (src) return new Promise((onload, onerror) => document.head.append(element("script", { src, onload, onerror })));
  if (name === "mathjax") throw new Error("Bokeh is inlined, without MathJax");
  // Panel loads these two, and in a notebook it may still be doing so.
  while (!(name === "plotly" ? globalThis.Plotly : globalThis.Bokeh)) {
    await new Promise((resolve) => setTimeout(resolve, 20));
  }
}

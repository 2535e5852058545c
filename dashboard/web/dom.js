// Small helpers for building the page. Text always goes in as text, never as markup.

/** @returns {any} */
export function element(tag, properties = {}, ...children) {
  const [name, ...classes] = tag.split(".");
  const node = document.createElement(name || "div");
  node.classList.add(...classes);
  for (const [key, value] of Object.entries(properties)) {
    if (key.includes("-") || key === "role") node.setAttribute(key, value);
    else node[key] = value;
  }
  node.append(...children.filter(Boolean));
  return node;
}

const ICONS = {
  play: "M8 5v14l11-7z",
  pause: "M8 5v14M16 5v14",
  stop: "M7 7h10v10H7z",
  home: "M4 12a8 8 0 1 0 2.6-5.9M4 4v4h4",
  camera: "M4 8h3l2-3h6l2 3h3v11H4zM12 10a3 3 0 1 0 .01 0",
  record: "M3 7h12v10H3zM15 11l6-3v8l-6-3",
  share: "M10 14a4 4 0 0 0 6 0l3-3a4 4 0 0 0-6-6l-1 1M14 10a4 4 0 0 0-6 0l-3 3a4 4 0 0 0 6 6l1-1",
  download: "M12 4v11M7 11l5 5 5-5M5 20h14",
  theme: "M20 14A8 8 0 1 1 10 4a7 7 0 0 0 10 10z",
  present: "M3 5h18v11H3zM12 16v4M8 20h8",
  lessons: "M12 6c-2-1.5-5-2-8-2v14c3 0 6 .5 8 2 2-1.5 5-2 8-2V4c-3 0-6 .5-8 2v14",
  own: "M4 20l1-4L16 5l3 3L8 19zM14 7l3 3",
  paper: "M6 3h9l4 4v14H6zM9 17c1-6 3-6 3.5-3s2.5 1 3.5-3",
  menu: "M6 9l6 6 6-6",
  undo: "M9 5L4 10l5 5M4 10h10a5 5 0 0 1 0 10h-3",
  redo: "M15 5l5 5-5 5M20 10H10a5 5 0 0 0 0 10h3",
  close: "M6 6l12 12M18 6L6 18",
  previous: "M15 5l-7 7 7 7",
  next: "M9 5l7 7-7 7",
};

export function icon(name) {
  return svgElement(
    "svg",
    { viewBox: "0 0 24 24", "aria-hidden": true, class: "icon" },
    svgElement("path", { d: ICONS[name] }),
  );
}

export function iconButton(name, label, onclick, text) {
  const properties = { type: "button", title: label, "aria-label": label, onclick };
  return element("button.quiet", properties, icon(name), text && element("span", {}, text));
}

export function saveBlob(blob, name) {
  const link = element("a", { href: URL.createObjectURL(blob), download: name });
  link.click();
  setTimeout(() => URL.revokeObjectURL(link.href), 60000);
}

export function fromBase64(text) {
  return Uint8Array.from(atob(text), (character) => character.charCodeAt(0));
}

export function shortNumber(value, digits = 3) {
  return String(Number(value.toPrecision(digits))).replace("-", "−");
}

// Paint the part of a slider's track between zero (or its left end) and the thumb.
export function paintTrack(slider) {
  const place = (value) => Math.min(1, Math.max(0, (value - slider.min) / (slider.max - slider.min || 1)));
  const ends = [place(0), place(slider.value)].sort((a, b) => a - b);
  slider.style.setProperty("--from", `${100 * ends[0]}%`);
  slider.style.setProperty("--to", `${100 * ends[1]}%`);
}

// Move nodes only where needed, so that a slider keeps the focus and the drag.
export function arrange(parent, nodes) {
  for (const child of [...parent.children]) if (!nodes.includes(child)) child.remove();
  nodes.forEach((node, i) => parent.children[i] !== node && parent.insertBefore(node, parent.children[i] ?? null));
}

/** @returns {any} */
export function svgElement(tag, attributes = {}, ...children) {
  const node = document.createElementNS("http://www.w3.org/2000/svg", tag);
  for (const [key, value] of Object.entries(attributes)) node.setAttribute(key, value);
  node.append(...children);
  return node;
}

/** Tell the elements round a node, through any shadow roots. */
export function announce(node, name, detail) {
  node.dispatchEvent(new CustomEvent(name, { detail, bubbles: true, composed: true }));
}

/** A colour of the palette as it is, or one of the theme by its name. */
export function themeColour(node, name) {
  return name.startsWith("#") ? name : getComputedStyle(node).getPropertyValue(`--${name}`).trim() || "#888";
}

export const nextFrame = () => new Promise((resolve) => requestAnimationFrame(resolve));

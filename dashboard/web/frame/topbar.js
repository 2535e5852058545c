// The bar at the top: the pages, as tabs or on a phone as a menu, and what acts on the whole view.

import { element, icon, iconButton } from "../dom.js";
import { repaintFigures } from "../internals.js";

export class TopBar {
  constructor(frame) {
    this.send = (message) => frame.send(message);
    const onclick = () => this.unfold(this.menu.ariaExpanded !== "true");
    this.menu = element("button.menu", { type: "button", "aria-expanded": false, onclick });
    this.tabs = element("nav", { "aria-label": "Pages", onclick: () => this.unfold(false) });
    const isInside = (event) => event.composedPath().some((node) => [this.menu, this.tabs].includes(node));
    addEventListener("pointerdown", (event) => isInside(event) || this.unfold(false));
    addEventListener("keydown", (event) => event.key === "Escape" && this.unfold(false));
    this.lessons = iconButton("lessons", "Lessons", () => frame.dialogs.lessons(frame.chrome.lessons), "Lessons");
    const download = iconButton("download", "Download", () => frame.dialogs.downloads(), "Download");
    // These act on the whole document, which in a notebook is not the lab's.
    this.documentActions = [
      iconButton("share", "Share", () => frame.dialogs.share(), "Share"),
      iconButton("present", "Presentation mode", () => frame.togglePresenting()),
      iconButton("theme", "Light or dark", toggleTheme),
    ];
    const actions = element(".actions", {}, this.lessons, download, ...this.documentActions);
    this.node = element("header.top", {}, element("b.brand", {}, "Elastica Lab"), this.menu, this.tabs, actions);
  }

  unfold(isOpen) {
    this.menu.setAttribute("aria-expanded", isOpen);
  }

  show(chrome) {
    for (const button of this.documentActions) button.hidden = chrome.standalone;
    this.lessons.hidden = !chrome.lessons.length;
    this.menu.hidden = this.tabs.hidden = !chrome.pages.length;
    this.menu.replaceChildren(chrome.pages.find(([name]) => name === chrome.page)?.[1] ?? "", icon("menu"));
    // The tabs stay, so that the one that was pressed keeps the keyboard's focus.
    if (!this.tabs.children.length) this.tabs.append(...chrome.pages.map((page) => this.tab(page)));
    chrome.pages.forEach((
      [name],
      index,
    ) => (this.tabs.children[index].ariaCurrent = name === chrome.page ? "page" : null));
  }

  tab([name, title, question]) {
    const onclick = (event) => {
      if (event.ctrlKey || event.metaKey || event.shiftKey) return;
      event.preventDefault();
      this.send({ type: "page", name });
    };
    const hint = element("small", { "aria-hidden": true }, question);
    return element("a", { href: `?v=1&page=${name}`, title: question, onclick }, title, hint);
  }
}

function toggleTheme() {
  const root = document.documentElement;
  root.dataset.theme = root.dataset.theme === "dark" ? "light" : "dark";
  try {
    localStorage.setItem("elastica-theme", root.dataset.theme);
  } catch {
    // Storage may be blocked in an iframe; the theme then lasts for this visit.
  }
  repaintFigures();
}

// The bar at the top: the pages in their groups, the three ways in, and what acts on the whole view.

import { element, icon, iconButton } from "../dom.js";
import { repaintFigures } from "../internals.js";
import { FIGURES, hasFigures } from "./gallery.js";

const OWN = "Bring your own";

const lessonsOf = (chrome) => chrome.lessons.filter(([name]) => name !== FIGURES);

export class TopBar {
  menus = [];
  explored = element(".explored");
  own = element(".own");
  place = element("span.place");

  /** @param {Lab.Frame} frame */
  constructor(frame) {
    this.send = frame.send.bind(frame);
    const way = (name, label, title, onclick) =>
      element("button.quiet.way", { type: "button", title, onclick }, icon(name), label);
    const lessons = () => frame.dialogs.lessons(lessonsOf(frame.chrome));
    this.lessons = way("lessons", "Lessons", "Learn, step by step", lessons);
    this.paper = way("paper", "The paper", "Read the paper, figure by figure", () => frame.gallery.open());
    this.ways = element("nav", { "aria-label": "Pages" }, this.explored, this.lessons, this.paper, this.own);
    const isInside = (event, { node }) => event.composedPath().includes(node);
    for (const type of ["pointerdown", "focusin"]) {
      addEventListener(type, (event) => this.menus.forEach((menu) => isInside(event, menu) || menu.unfold(false)));
    }
    const download = iconButton("download", "Download", () => frame.dialogs.downloads(), "Download");
    // These act on the whole document, which in a notebook is not the lab's.
    this.documentActions = [
      iconButton("share", "Share", () => frame.dialogs.share(), "Share"),
      iconButton("present", "Presentation mode", () => frame.togglePresenting()),
      iconButton("theme", "Light or dark", toggleTheme),
    ];
    const actions = element(".actions", {}, download, ...this.documentActions);
    this.node = element("header.top", {}, element("b.brand", {}, "Elastica Lab", this.place), this.ways, actions);
  }

  /** @param {Lab.Chrome} chrome */
  show(chrome) {
    for (const button of this.documentActions) button.hidden = chrome.standalone;
    this.lessons.hidden = !lessonsOf(chrome).length;
    this.paper.hidden = !hasFigures(chrome);
    this.ways.hidden = !chrome.pages.length && !chrome.lessons.length;
    // The menus stay, so that the one that was used keeps the keyboard's focus.
    if (String(chrome.pages) !== this.pagesKey) this.build(chrome.pages);
    this.pagesKey = String(chrome.pages);
    this.place.textContent = chrome.pages.find(([name]) => name === chrome.page)?.[1] ?? "";
    for (const menu of this.menus) menu.mark(chrome.page);
  }

  /** Each group has a menu. A phone has room for only one beside the three ways, which then holds the others. */
  build(pages) {
    const groups = [...new Set(pages.map((page) => page[3]))];
    const menu = (title, within) =>
      new Menu(title, within.map((group) => [group, pages.filter((page) => page[3] === group)]), this.send);
    const others = groups.filter((group) => group !== OWN);
    const narrow = others.length ? [menu("Explore", others)] : [];
    const [wide, own] = [others, groups.filter((group) => group === OWN)].map((some) =>
      some.map((one) => menu(one, [one]))
    );
    narrow[0]?.node.classList.add("narrow");
    own[0]?.button.prepend(icon("own"));
    own[0]?.button.classList.add("way");
    this.explored.replaceChildren(...[...narrow, ...wide].map(({ node }) => node));
    this.own.replaceChildren(...own.map(({ node }) => node));
    this.menus = [...narrow, ...wide, ...own];
  }
}

class Menu {
  constructor(title, groups, send) {
    this.links = new Map();
    const onclick = () => this.unfold(this.list.hidden);
    this.button = element("button.quiet", { type: "button", onclick }, title, icon("menu"));
    const entries = groups.flatMap(([group, pages]) => [
      groups.length > 1 && element("b", {}, group),
      ...pages.map((page) => this.link(page, send)),
    ]);
    this.list = element(".entries", {}, ...entries);
    this.node = element(
      ".menu",
      { onkeydown: (event) => event.key === "Escape" && this.close() },
      this.button,
      this.list,
    );
    this.unfold(false);
  }

  unfold(isOpen) {
    this.button.setAttribute("aria-expanded", isOpen);
    this.list.hidden = !isOpen;
  }

  close() {
    this.unfold(false);
    this.button.focus();
  }

  mark(page) {
    this.node.classList.toggle("current", this.links.has(page));
    for (const [name, link] of this.links) {
      name === page ? link.setAttribute("aria-current", "page") : link.removeAttribute("aria-current");
    }
  }

  /** @param {Lab.Chrome["pages"][0]} page @param {Lab.Send} send */
  link([name, title, question], send) {
    const onclick = (event) => {
      if (event.ctrlKey || event.metaKey || event.shiftKey) return;
      event.preventDefault();
      this.close();
      send({ type: "page", name });
    };
    const about = { href: `?v=1&page=${name}`, "aria-description": question, onclick };
    this.links.set(name, element("a", about, title, element("small", { "aria-hidden": true }, question)));
    return this.links.get(name);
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

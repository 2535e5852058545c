// The share box, the downloads and the list of lessons.

import { element, iconButton, saveBlob } from "../dom.js";

export class Dialogs {
  /** @param {Lab.Frame} frame */
  constructor(frame) {
    this.frame = frame;
    this.body = element(".stack");
    this.heading = element("h2");
    const top = element(".heading", {}, this.heading, iconButton("close", "Close", () => this.node.close()));
    this.node = element("dialog", {}, element("div", {}, top, this.body));
    this.node.addEventListener("click", (event) => event.target === this.node && this.node.close());
    // What it holds is of the view that Back leaves.
    addEventListener("popstate", () => this.node.close());
  }

  open(heading, ...content) {
    this.heading.textContent = heading;
    this.node.setAttribute("aria-label", heading);
    this.node.className = "";
    this.body.replaceChildren(...content.filter(Boolean));
    if (!this.node.open) this.node.showModal();
  }

  // Browsers withhold the clipboard on plain HTTP, so the text can always be selected.
  copyable(label, rowCount) {
    const text = element("textarea", { readOnly: true, rows: rowCount, "aria-label": label, spellcheck: false });
    const button = element(
      "button.primary",
      { type: "button" },
      `Copy ${label.toLowerCase()}`.replace("python", "Python"),
    );
    button.onclick = async () => {
      text.select();
      const copied = await navigator.clipboard?.writeText(text.value).then(() => true, () => false);
      button.textContent = copied || document.execCommand("copy") ? "Copied" : "Selected: copy it by hand";
    };
    return [text, button];
  }

  /**
   * Open at once, and fill in when the view has settled and the host has answered.
   * @param {string} heading
   * @param {Lab.ForTaking} request
   */
  async ask(heading, request, withoutMode = "") {
    const message = element("p", { role: "status" }, "Waiting for the view to settle…");
    this.open(heading, message);
    const answer = await this.frame.take(request, withoutMode);
    if (!message.isConnected) return null;
    message.textContent = answer.error ?? answer.caveat ?? "";
    message.className = message.textContent ? "caveat" : "";
    return { ...answer, message };
  }

  async share(withoutMode = "") {
    const { address } = this.frame;
    const answer = await this.ask("Share this view", { type: "share" }, withoutMode);
    if (!answer) return;
    const [text, button] = this.copyable("Link", 3);
    // With no server to ask, the address is still a link to this view.
    text.value = answer.url ?? address.url;
    const code = element(
      ".qr",
      {},
      answer.rows
        ? qrCode(answer.rows)
        : answer.rows === null && element("p", {}, "This link is too long for a QR code."),
    );
    if (answer.local) {
      code.append(
        element("p", {}, "This address works on this computer only. Start the lab with --lan to reach phones."),
      );
    }
    const about = element("p", {}, "The link holds every setting, the camera and the time.");
    const links = element(".stack", {}, about, text, button, ...this.published(answer.published));
    // Under two links the code would be off a projector's screen, so it goes beside them.
    this.node.classList.toggle("wide", Boolean(answer.published && answer.rows));
    this.body.append(element(".sharing", {}, links, code));
  }

  /** @param {Lab.Published} [link] */
  published(link) {
    if (!link) return [];
    const how = link.carries ? "This link carries the result itself" : "The published site computes this link";
    const about = element(
      "p",
      {},
      link.url ? `${how}, so it opens when no server is running.` : "",
      " ",
      ...link.notes,
    );
    if (!link.url) return [about];
    const [text, button] = this.copyable("Published link", 2);
    text.value = link.url;
    button.className = "";
    return [about, text, button];
  }

  async downloads() {
    const answer = await this.ask("Take it with you", { type: "python" });
    if (!answer) return;
    const { scene, state } = this.frame;
    const status = element("p", { role: "status" });
    // The server writes one file at a time for a visitor.
    let queue = Promise.resolve();
    const file = (name, label) => {
      if (state.lacking?.includes(name)) return null;
      const onclick = () => (queue = queue.then(() => this.download(name, status)));
      return element("button", { type: "button", onclick, "data-file": name }, label);
    };
    const png = scene?.canSave && element("button", { type: "button", onclick: () => scene.save() }, "PNG");
    if (answer.error) return png && this.body.append(formats("Picture", png));
    const [code, copy] = this.copyable("Python", 7);
    code.value = answer.code;
    const files = state.downloads.map(([label, stem, suffixes]) =>
      formats(label, ...suffixes.map((suffix) => file(stem + suffix, suffix.slice(1).toUpperCase())))
    );
    const others = [
      row("Page", file("page.html", "Save as web page")),
      formats("Numbers", file("numbers.csv", "CSV")),
      ...files,
    ];
    const vectors = scene?.picture ? [file("picture.svg", "SVG"), file("picture.pdf", "PDF")] : [];
    this.body.append(
      ...[
        (png || vectors.length) && formats("Picture", png, ...vectors),
        ...others,
        status,
        ...(answer.code ? [code, copy] : []),
      ].filter(Boolean),
    );
  }

  async download(file, status) {
    status.textContent = "Writing the file…";
    const { name, content, notes, error } = await this.frame.take({ type: "download", file });
    if (content) saveBlob(new Blob([content]), name);
    status.textContent = error ?? [`Saved ${name}.`, ...notes].join(" ");
  }

  lessons(lessons) {
    const entry = ([name, title, summary]) => {
      const onclick = () => {
        this.node.close();
        this.frame.send({ type: "open", query: new URLSearchParams({ lesson: name }).toString() });
      };
      return element(
        "button.lesson-entry",
        { type: "button", onclick },
        element("b", {}, title),
        element("span", {}, summary),
      );
    };
    this.open("Lessons", ...lessons.map(entry));
  }
}

/** A thing and its formats. Several things come as CSV or SVG, so each button is named for both. */
function formats(label, ...offered) {
  const buttons = offered.filter(Boolean);
  for (const button of buttons) button.title = button.ariaLabel = `${label} as ${button.textContent}`;
  return row(label, ...buttons);
}

function row(label, ...buttons) {
  return buttons.some(Boolean) &&
    element(".files", {}, element("span.label", {}, label), element(".chips", {}, ...buttons));
}

function qrCode(modules) {
  const side = modules.length + 8;
  const canvas = element("canvas", { width: side, height: side, role: "img", "aria-label": "QR code of the link" });
  const context = canvas.getContext("2d");
  context.fillStyle = "#fff";
  context.fillRect(0, 0, side, side);
  context.fillStyle = "#000";
  modules.forEach((row, y) => [...row].forEach((bit, x) => bit === "1" && context.fillRect(x + 4, y + 4, 1, 1)));
  return canvas;
}

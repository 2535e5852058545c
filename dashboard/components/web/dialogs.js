// The share box, the downloads and the list of lessons.

class Dialogs {
  constructor(send) {
    this.send = send;
    this.body = element(".stack");
    this.heading = element("h2");
    const top = element("header", {}, this.heading, iconButton("close", "Close", () => this.node.close()));
    this.node = element("dialog", { onclick: (event) => event.target === this.node && this.node.close() }, element("div", {}, top, this.body));
  }

  open(heading, ...content) {
    this.heading.textContent = heading;
    this.node.setAttribute("aria-label", heading);
    this.body.replaceChildren(...content.filter(Boolean));
    if (!this.node.open) this.node.showModal();
  }

  // Browsers withhold the clipboard on plain HTTP, so the text can always be selected.
  copyable(label, rowCount) {
    const text = element("textarea", { readOnly: true, rows: rowCount, "aria-label": label, spellcheck: false });
    const button = element("button.primary", { type: "button" }, `Copy ${label.toLowerCase()}`.replace("python", "Python"));
    button.onclick = async () => {
      text.select();
      const copied = await navigator.clipboard?.writeText(text.value).then(() => true, () => false);
      button.textContent = copied || document.execCommand("copy") ? "Copied" : "Selected: copy it by hand";
    };
    return [text, button];
  }

  share(url) {
    const [text, button] = this.copyable("Link", 3);
    text.value = url;
    const code = element(".qr");
    this.open("Share this view", element("p", {}, "The link holds every setting, the camera and the time."), text, button, code);
    this.onShare = ({ url: publicUrl, rows: modules, local }) => {
      text.value = publicUrl;
      code.replaceChildren(modules ? qrCode(modules) : element("p", {}, "This link is too long for a QR code."));
      if (local) code.append(element("p", {}, "This address works on this computer only. Start the lab with --lan to reach phones."));
    };
    this.send({ type: "share", url });
  }

  downloads(files, scene) {
    this.message = element("p", { role: "status" });
    const ask = (file, label) => {
      const onclick = () => {
        this.message.textContent = "Writing the file…";
        this.send({ type: "download", file, camera: scene?.turned ?? null });
      };
      return element("button", { type: "button", onclick, "data-file": file }, label);
    };
    const row = (label, ...buttons) => element(".files", {}, element("span.label", {}, label), element(".chips", {}, ...buttons));
    const picture = scene && [element("button", { type: "button", onclick: () => scene.save() }, "PNG"), ask("page.html", "Save as web page")];
    const [code, copy] = this.copyable("Python", 7);
    this.onPython = (reply) => (code.hidden = copy.hidden = !(code.value = reply.code));
    this.open(
      "Take it with you",
      picture && row("Picture", ...picture),
      row("Numbers", ask("numbers.csv", "CSV")),
      ...files.map(([label, stem, suffixes]) => row(label, ...suffixes.map((suffix) => ask(stem + suffix, suffix.slice(1).toUpperCase())))),
      this.message, code, copy,
    );
    this.send({ type: "python" });
  }

  onFile({ name, content, notes, error }) {
    if (content != null) saveBlob(new Blob([fromBase64(content)]), name);
    this.message.textContent = error ?? [`Saved ${name}.`, ...notes].join(" ");
  }

  lessons(lessons) {
    const entry = ([name, title, summary]) => {
      const onclick = () => {
        this.node.close();
        this.send({ type: "open", query: new URLSearchParams({ lesson: name }).toString() });
      };
      return element("button.lesson-entry", { type: "button", onclick }, element("b", {}, title), element("span", {}, summary));
    };
    this.open("Lessons", ...lessons.map(entry));
  }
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

// A lesson's tasks: a box, choices or a goal, with a hint and an answer to reveal. Nothing is sent or stored.

import { element } from "../dom.js";
import { meets, named, verdict } from "./judging.js";

class Task {
  /** `node` is a task as lessons/tasks.py writes it. */
  constructor(node) {
    const { number, right, goals } = JSON.parse(node.dataset.rules);
    const [hint, why, options] = [".hint", ".why", ".option"].map((part) => [...node.querySelectorAll(part)]);
    this.goals = goals;
    this.result = element("span.verdict", { role: "status" });
    this.progress = element("span.progress-to-goal");
    this.options = options.map((option) => element("button", { type: "button" }, ...option.firstChild.childNodes));
    options.forEach((option) => option.remove());
    const stated = number && `${number.value.replace("-", "−")} ${number.unit}`.trim();
    const answer = element(
      ".why",
      {},
      stated && element("b", {}, `${stated}. `),
      ...why.flatMap((one) => [...one.childNodes]),
    );
    why.forEach((one) => one.remove());
    const showRight = () => this.options.forEach((button, k) => button.classList.toggle("right", right[k]));
    this.answer = (answer.hasChildNodes() || options.length > 0) && this.revealer("Answer", answer, showRight);
    const asked = [...(number ? this.box(number) : []), ...this.choices(right), this.progress, this.result];
    const helps = element("span.helps", {}, hint[0] && this.revealer("Hint", hint[0]), this.answer);
    node.append(element(".attempt", {}, ...asked, helps), ...hint, answer);
    answer.hidden = true;
  }

  revealer(label, node, onShow = () => {}) {
    node.hidden = true;
    const button = element("button.quiet", { type: "button", "aria-expanded": false }, label);
    button.onclick = () => {
      const isOpen = button.getAttribute("aria-expanded") !== "true";
      button.setAttribute("aria-expanded", isOpen);
      node.hidden = !isOpen || !node.hasChildNodes();
      if (isOpen) onShow();
    };
    return button;
  }

  say({ isRight = null, text }) {
    this.result.textContent = `${isRight ? "✓ " : isRight === false ? "✗ " : ""}${text}`;
    this.result.dataset.right = isRight;
  }

  box(target) {
    // A phone's pad for decimals has no minus sign, so the box asks for the whole keyboard.
    const input = element("input", { type: "text", "aria-label": "Your answer", autocomplete: "off" });
    const check = () => this.say(verdict(input.value, target));
    input.oninput = () => this.say({ text: "" });
    input.onkeydown = (event) => event.key === "Enter" && check();
    return [input, target.unit, element("button", { type: "button", onclick: check }, "Check")];
  }

  /** With one right choice a click is the answer. With several, clicks tick them, and Check judges. */
  choices(right) {
    const hasSeveral = right.filter(Boolean).length > 1;
    const isTicked = (button) => button.getAttribute("aria-pressed") === "true";
    const check = () => {
      const isRight = this.options.every((button, k) => isTicked(button) === right[k]);
      this.say({ isRight, text: isRight ? "Right." : "Not yet." });
    };
    for (const button of this.options) {
      button.setAttribute("aria-pressed", false);
      button.onclick = () => {
        const tick = (other) => hasSeveral ? isTicked(other) !== (other === button) : other === button;
        for (const other of this.options) other.setAttribute("aria-pressed", tick(other));
        hasSeveral ? this.say({ text: "" }) : check();
      };
    }
    return [...this.options, hasSeveral && element("button", { type: "button", onclick: check }, "Check all")];
  }

  follow(shown) {
    if (!this.goals.length) return;
    const found = this.goals.map((goal) => named(goal.name, shown ?? []));
    const isReached = found.every((one, k) => one && meets(one.value, this.goals[k]));
    const said = found.map((one, k) => one ? `${one.label} is ${one.text}` : `No ${this.goals[k].name} is on show`);
    this.progress.textContent = shown ? `${said.join("; ")}.` : "";
    if (isReached !== (this.result.dataset.right === "true")) {
      this.say(isReached ? { isRight: true, text: "Reached." } : { text: "" });
    }
  }
}

/** The prose of the steps that a visitor has seen, so that their answers are still there when they come back. */
export class Tasks {
  kept = new Map();
  current = [];
  controls = { main: [], sections: [] };

  /** @param {Lab.Frame} frame */
  constructor(frame) {
    this.frame = frame;
  }

  /** The host's Markdown lets no raw HTML through. */
  prose(html) {
    const node = this.kept.get(html)?.node ?? element(".prose", { innerHTML: html });
    this.current = this.kept.get(html)?.tasks ?? [...node.querySelectorAll(".task")].map((one) => new Task(one));
    if (this.current.length) this.kept.set(html, { node, tasks: this.current });
    return node;
  }

  /** Hold the goals against the numbers on show, and then the settings, by their labels and by their names in links. */
  follow() {
    if (!this.current.some((task) => task.goals.length)) return;
    const { state, views, previewed } = this.frame;
    const numbers = views.find((view) => view.list);
    const controls = [...this.controls.main, ...this.controls.sections.flatMap((section) => section.controls)];
    const shown = [
      ...((numbers?.previewed ?? numbers?.own)?.readouts ?? []).map(({ label, value }) => [label, value]),
      ...controls.map(({ name, label }) => [label, state.values[name] ?? ""]),
      ...Object.entries(state.values),
    ];
    const isSettled = previewed ? !previewed.error : !state.stale && !state.working;
    for (const task of this.current) task.follow(isSettled ? shown : null);
  }
}

// The side column: presets and Reset, a page's tools, its other controls, and "Take this curve to".

import { element } from "../dom.js";
import { Collect } from "../questions/collect.js";

export class Sidebar {
  targets = element(".chips");
  /** The message with the preset last chosen. Older news must not put the menu back. */
  serial = 0;

  /** @param {Lab.Frame} frame */
  constructor(frame, tools) {
    this.frame = frame;
    const onchange = () => (this.serial = frame.send({ type: "preset", name: this.presets.value }));
    this.presets = element("select", { "aria-label": "Preset", onchange });
    const about = { type: "button", title: "Back to this page's first values" };
    const reset = element("button", { ...about, onclick: () => frame.send({ type: "reset" }) }, "Reset");
    this.handover = element(".handover", {}, element("span.label", {}, "Take this curve to"), this.targets);
    this.questions = element(".questions.chips", {}, new Collect(frame).button);
    const parts = [element(".presets", {}, this.presets, reset), element(".tools", {}, tools), frame.controls.sections];
    this.node = element("aside.card", { "aria-label": "Controls" }, ...parts, this.questions, this.handover);
  }

  /**
   * @param {Lab.Chrome} chrome
   * @param {Lab.State} state
   */
  show({ presets, pages }, { preset, targets, acknowledged }) {
    if (String(presets) !== this.presetsKey) {
      const prompt = element("option", { value: "", disabled: true }, "Presets…");
      this.presets.replaceChildren(prompt, ...presets.map((name) => new Option(name)));
    }
    if (String(targets) !== this.targetsKey) {
      const button = ([name, title, question, _group]) =>
        element("button", { type: "button", title: question, onclick: () => this.handOver(name) }, title);
      this.targets.replaceChildren(...pages.filter(([name]) => targets.includes(name)).map(button));
    }
    this.presetsKey = String(presets);
    this.targetsKey = String(targets);
    if (acknowledged >= this.serial) this.presets.value = preset ?? "";
    this.presets.hidden = !presets.length;
    this.handover.hidden = !targets.length;
  }

  async handOver(name) {
    const { frame } = this;
    this.handover.ariaBusy = "true";
    const { error } = await frame.take({ type: "handover", name });
    this.handover.ariaBusy = "false";
    if (error && !frame.lost) frame.status.show({ ...frame.state, warnings: [error] });
  }
}

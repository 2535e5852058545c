// The frame as a Panel component, with the server as its host.

import { LabFrame } from "../frame/frame.js";
import { bokehScript } from "../internals.js";
import { connect } from "./channel.js";

export function render(context) {
  return connect(context, ({ chrome }, send) => {
    const names = ["pictures", "numbers", "tools", "plots"];
    const frame = new LabFrame(send, Object.fromEntries(names.map((name) => [name, context.model.get_child(name)])));
    if (chrome.standalone) return frame;
    addEventListener("pagehide", () => send({ type: "cancel" }));
    addEventListener("pageshow", (event) => event.persisted && location.reload());
    addEventListener("socket-closed", () => comeBack(frame), { once: true });
    return frame;
  });
}

// The server stores nothing, so after a lost connection the address alone brings the page back.
function comeBack(frame) {
  frame.disconnected();
  const poll = async () => {
    const answer = await fetch(bokehScript("bokeh") ?? location.href, { method: "HEAD", cache: "no-store" }).catch(() =>
      null
    );
    if (answer?.ok) location.reload();
    else setTimeout(poll, 1500);
  };
  setTimeout(poll, 500 + 1000 * Math.random());
}

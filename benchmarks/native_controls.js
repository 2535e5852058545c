// The frame's controls by themselves, for controls.py. Nothing comes ahead, so each move goes to the server.

import { Controls } from "../dashboard/web/frame/controls.js";
import { connect } from "../dashboard/web/panel/channel.js";

export const render = (context) =>
  connect(context, (_first, post) => {
    let [serial, key] = [0, null];
    const send = (message) => (post({ ...message, serial: ++serial }), serial);
    const controls = new Controls(send, { at: () => null }, () => {});
    const node = document.createElement("div");
    node.append(controls.main, controls.sections);
    const receive = (content) => {
      if (content.controls.key !== key) controls.build(content.controls);
      key = content.controls.key;
      controls.show(content);
    };
    return { node, receive, remove() {} };
  });

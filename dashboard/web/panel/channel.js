// The browser's end of views/internals.py's Channel.

import { sendMessage } from "../internals.js";
import { MissingPiece, openPacket, unpack } from "../packets.js";
import { Status } from "../status.js";

/** Make a view by `build(firstContent, send)`, pass it what the server sends, and return its node. */
export function connect(context, build) {
  const { model, view } = context;
  const send = (message) => sendMessage(context, message);
  // Panel renders again when a component is moved.
  view.shown?.remove();
  const anchor = document.createElement("div");
  let [shown, held, serial, isHeard] = [null, new Map(), 0, false];
  const read = () => {
    try {
      const opened = openPacket(model.packet, held);
      if (opened.content.serial < serial) return;
      [held, serial] = [opened.pieces, opened.content.serial];
      if (!shown) anchor.replaceWith((shown = view.shown = build(opened.content.content, send)).node);
      shown.receive(opened.content.content);
    } catch (error) {
      if (!(error instanceof MissingPiece)) throw error;
      send({ type: "hello", has: null });
    }
  };
  // A notebook drops messages until its connection is up, in both directions.
  const greet = (tries) => {
    if (isHeard || !tries || shown?.removed || !view.model.document) return;
    send({ type: "hello", has: serial });
    setTimeout(greet, 1500, tries - 1);
  };
  model.on("packet", read);
  model.on("msg:custom", ({ packed }) => {
    const reply = unpack(packed);
    if (reply.type === "hello") isHeard = true;
    else shown.onReply(reply);
  });
  model.on("remove", () => shown?.remove());
  read();
  setTimeout(greet, 0, 20);
  return shown?.node ?? anchor;
}

/** Outside the frame a view shows progress and failure itself. `parts` names those of a Status that it has room for. */
export function withStatus(shown, send, ...parts) {
  const [status, receive] = [new Status(send), shown.receive.bind(shown)];
  shown.node.append(...parts.map((part) => status[part]));
  shown.receive = (content) => {
    status.show(content.status || {});
    shown.node.classList.toggle("stale", Boolean(content.status?.stale));
    receive(content);
  };
  return shown;
}

// The scene as a Panel component.

import { SceneWithHandles } from "../scene/handles.js";
import { connect, withStatus } from "./channel.js";

export const render = (context) =>
  connect(context, (first, send) => {
    const scene = new SceneWithHandles(send);
    if (!first.status) return scene;
    tellPlayed(scene, send);
    return withStatus(scene, send, "overlay");
  });

// The frame sends the time on show with each change. Other widgets know nothing of it, so it goes ahead of their use.
function tellPlayed({ player, removal: { signal } }, send) {
  const tell = () => player.clock?.stands_for && send({ type: "played", values: player.values });
  for (const type of ["pointerdown", "keydown", "click"]) addEventListener(type, tell, { capture: true, signal });
}

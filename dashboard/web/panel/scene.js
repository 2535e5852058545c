// The scene as a Panel component.

import { SceneWithHandles } from "../scene/handles.js";
import { connect, withStatus } from "./channel.js";

export const render = (context) =>
  connect(
    context,
    (
      first,
      send,
    ) => (first.status ? withStatus(new SceneWithHandles(send), send, "overlay") : new SceneWithHandles(send)),
  );

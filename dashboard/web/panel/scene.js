// The scene as a Panel component.

import { Scene } from "../scene/scene.js";
import { connect, withStatus } from "./channel.js";

export const render = (context) =>
  connect(
    context,
    (first, send) => (first.status ? withStatus(new Scene(), send, "overlay") : new Scene()),
  );

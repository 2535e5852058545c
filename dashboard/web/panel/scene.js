// The scene as a Panel component.

import { Scene } from "../scene/scene.js";
import { connect, withStatus } from "./channel.js";

class LinkedScene extends Scene {
  receive(content) {
    const { camera, time, serial } = content.viewpoint;
    if (serial !== this.own?.viewpoint.serial) this.look(camera, time);
    super.receive(content);
  }
}

export const render = (context) =>
  connect(
    context,
    (first, send) => (first.status ? withStatus(new LinkedScene(), send, "overlay") : new LinkedScene()),
  );

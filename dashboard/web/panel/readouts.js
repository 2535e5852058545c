// The numbers as a Panel component.

import { Readouts } from "../readouts.js";
import { connect, withStatus } from "./channel.js";

export const render = (context) =>
  connect(
    context,
    (first, send) => (first.status ? withStatus(new Readouts(), send, "overlay", "notes") : new Readouts()),
  );

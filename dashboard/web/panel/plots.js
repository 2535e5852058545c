// The charts as a Panel component.

import { Plots } from "../plots/plots.js";
import { connect } from "./channel.js";

export const render = (context) => connect(context, ({ beside }, send) => new Plots(beside, send));

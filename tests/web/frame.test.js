import { Ahead } from "../../dashboard/web/frame/ahead.js";
import { Controls } from "../../dashboard/web/frame/controls.js";
import { assert, provideDocument } from "./helpers.js";

provideDocument();

const VOLUME = { name: "volume", kind: "number", range: [-1, 1, 0.1] };

/** Controls, with the messages that they send and the snapshots that they show by themselves. */
function wired() {
  const [sent, previewed] = [[], []];
  const send = (message) => sent.push(message);
  const ahead = new Ahead(send);
  ahead.follow({ link: "volume=0&area=1", acknowledged: 0 });
  return { sent, previewed, ahead, controls: new Controls(send, ahead, (snapshot) => previewed.push(snapshot)) };
}

Deno.test("one change is in flight, and of those behind it only the newest is sent", () => {
  const { controls, sent } = wired();
  for (const text of ["0.1", "0.2", "0.3"]) controls.set(VOLUME, text);
  controls.show({ values: {}, acknowledged: 0 });
  assert.deepEqual(sent, [{ type: "set", values: { volume: "0.1" } }]);
  controls.show({ values: {}, acknowledged: 1 });
  assert.deepEqual(sent.slice(1), [{ type: "set", values: { volume: "0.3" } }]);
  assert.ok(controls.busy);
  controls.show({ values: {}, acknowledged: 2 });
  assert.ok(!controls.busy);
});

Deno.test("positions are asked for nearest first, as short decimals, one batch at a time", () => {
  const { ahead, sent } = wired();
  for (const position of [0.3, 0.4]) ahead.at(VOLUME, position, true);
  assert.equal(sent.length, 1);
  assert.deepEqual(sent[0].positions.slice(0, 5), ["0.3", "0.2", "0.4", "0.1", "0.5"]);
});

Deno.test("a result that came ahead is shown at once, and the host hears of it when the drag ends", () => {
  const { ahead, controls, sent, previewed } = wired();
  ahead.at(VOLUME, 0, true);
  ahead.learn(sent[0].token, [[0.1, "the snapshot"]]);
  controls.set(VOLUME, "0.1", true);
  const changes = () => sent.filter(({ type }) => type === "set").length;
  assert.deepEqual([previewed, changes()], [["the snapshot"], 0]);
  controls.flush();
  assert.equal(changes(), 1);
});

Deno.test("what came ahead holds along its slider, and for no other values", () => {
  const { ahead, sent } = wired();
  ahead.at(VOLUME, 0, true);
  ahead.learn(sent[0].token, [[0.1, "the snapshot"]]);
  ahead.follow({ link: "volume=0.5&area=1", acknowledged: 1 });
  assert.equal(ahead.at(VOLUME, 0.1), "the snapshot");
  ahead.follow({ link: "volume=0.5&area=2", acknowledged: 2 });
  assert.ok(!ahead.at(VOLUME, 0.1));
  assert.ok(!ahead.learn(sent[0].token, [[0.1, "a late one"]]));
});

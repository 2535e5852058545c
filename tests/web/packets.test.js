import { fromBase64 } from "../../dashboard/web/dom.js";
import { inflate, MissingPiece, openPacket } from "../../dashboard/web/packets.js";
import { readFragment } from "../../dashboard/web/site/fragment.js";
import { assert, shared } from "./helpers.js";

const { packets, fragment } = shared;

Deno.test("a packet of Python's opens with its text, bytes and arrays", () => {
  const { text, odd, after, twice } = openPacket(fromBase64(packets.whole)).content;
  assert.deepEqual([text, [...odd], [...after.data]], ["κ² <b>", [0, 255, 7], [1.5]]);
  assert.deepEqual([twice[0].key, twice[0].points.shape], [packets.key, [2, 3]]);
  assert.deepEqual([...twice[0].points.data], packets.points);
  assert.equal(twice[0], twice[1]);
});

Deno.test("a piece that is left out is taken from those held, or missed", () => {
  const first = openPacket(fromBase64(packets.whole));
  const next = fromBase64(packets.without_pieces);
  assert.equal(openPacket(next, first.pieces).content.twice[0], first.content.twice[0]);
  assert.throws(() => openPacket(next), MissingPiece);
});

Deno.test("Python's zlib is undone", async () => {
  assert.deepEqual(new Uint8Array(await inflate(fromBase64(packets.deflated))), fromBase64(packets.whole));
});

Deno.test("a result in a link is read as Python wrote it", async () => {
  const { link, snapshot: { readouts, picture } } = await readFragment(fragment.text);
  assert.equal(link, fragment.link);
  assert.deepEqual(readouts.map(({ label, value }) => [label, value]), fragment.readouts);
  assert.deepEqual([...picture.views[0].layers[0].points.data], fragment.points);
});

Deno.test("a result in a link is refused at Python's limits, and when it is cut short", async () => {
  await assert.rejects(readFragment("1".repeat(fragment.most_characters + 1)), /past the limit/);
  await assert.rejects(readFragment("1".repeat(fragment.most_characters)), /damaged/);
  await assert.rejects(readFragment(fragment.too_large), /unpacks to more/);
  await assert.rejects(readFragment(fragment.text.slice(0, 401)), /cut short/);
});

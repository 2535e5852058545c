import { Address } from "../../dashboard/web/frame/address.js";
import { FIGURES } from "../../dashboard/web/frame/gallery.js";
import { fromTyped, numberIn, viewpointOf } from "../../dashboard/web/site/finding.js";
import { answerFromStore } from "../../dashboard/web/site/taking.js";
import { fiveDigits } from "../../dashboard/web/textbox.js";
import { assert, provide, shared } from "./helpers.js";

/** An address on the page `a`, and the entries of its history. */
function opened() {
  const entries = ["http://localhost/"];
  const history = {
    pushState: (...all) => entries.push(all[2]),
    replaceState: (...all) => entries.splice(-1, 1, all[2]),
  };
  const location = Object.defineProperty({}, "href", { get: () => entries.at(-1) });
  provide({ history, location });
  const address = Object.assign(new Address(), { enabled: true, writeSoon: () => address.write() });
  address.update({ link: "page=a", entry: 0, acknowledged: 0 });
  return [address, () => entries.map((entry) => entry.split("?")[1])];
}

Deno.test("the browser writes and reads a viewpoint as Python reads it", () => {
  for (const { query, camera, time, modes, notes } of shared.viewpoints) {
    const [address] = opened();
    Object.assign(address, { viewpoint: { camera, time }, modes: new Set(modes) });
    assert.deepEqual(address.extras().split("&").sort(), query.split("&").sort());
    const read = viewpointOf(new URLSearchParams(query));
    assert.deepEqual([read.camera, read.time, new Set(read.modes), read.notes], [camera, time, new Set(modes), notes]);
  }
});

Deno.test("an odd viewpoint is read as Python reads it, and ignored with the same words", () => {
  for (const { query, ...wanted } of shared.odd_viewpoints) {
    assert.deepEqual(viewpointOf(new URLSearchParams(query)), wanted, query);
  }
});

Deno.test("a typed number means on a site what it means to Python", () => {
  for (const [text, value] of shared.typed) assert.equal(numberIn(fromTyped(text)), value ?? NaN, text);
});

Deno.test("the paper's figures are the same lesson to both", () => assert.equal(FIGURES, shared.figures));

Deno.test("a drag rewrites its entry in the history, and a preset begins one", () => {
  const [address, entries] = opened();
  address.update({ link: "page=a&v=2", entry: 0, acknowledged: 1 });
  address.leave(2);
  address.look({ time: 1 });
  address.update({ link: "page=a&v=9", entry: 0, acknowledged: 1 });
  assert.deepEqual(entries(), ["page=a&v=2"]);
  address.update({ link: "page=a&v=3", entry: 1, acknowledged: 2 });
  assert.deepEqual(entries(), ["page=a&v=2", "page=a&v=3&time=1"]);
});

Deno.test("a site shares the viewpoint that the frame asks for, which leaves out a presenter's mode", async () => {
  const [address] = opened();
  Object.assign(address, { viewpoint: { time: 2 }, modes: new Set(["present"]) });
  const replies = [];
  const board = { frame: { address, onReply: (reply) => replies.push(reply) }, stored: { shown: {} }, engine: {} };
  await answerFromStore(board, { type: "share", token: 1, viewpoint: address.extras("present") });
  assert.equal(replies[0].url, "http://localhost/?page=a&time=2");
});

Deno.test("a page that the host leaves keeps its time in the history", () => {
  const [address, entries] = opened();
  address.look({ time: 3 });
  address.turnPage();
  address.update({ link: "page=b", entry: 1, acknowledged: 0 });
  assert.deepEqual(entries(), ["page=a&time=3", "page=b"]);
});

Deno.test("a box at rest shows Python's number to five digits, with a true minus", () => {
  for (const { text, rounded } of shared.numbers) {
    const shown = fiveDigits(text);
    assert.equal(Number(shown.replaceAll("−", "-")), rounded);
    assert.ok(!shown.startsWith("-"), shown);
  }
});

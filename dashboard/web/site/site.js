// The lab with no server: a folder of plain files, or one saved page. shell/stored.py writes what this reads.

import { element, fromBase64 } from "../dom.js";
import { LabFrame } from "../frame/frame.js";
import { findLibrariesWith, library } from "../libraries.js";
import { inflate, openPacket } from "../packets.js";
import { StoredHost } from "./host.js";
import { Stage } from "./stage.js";
import { Switchboard } from "./switchboard.js";

const listing = document.getElementById("index").textContent;
const index = JSON.parse(listing);

async function bytesOf(name) {
  if (index.files) return inflate(fromBase64(index.files[name]));
  const answer = await fetch(`data/${name}`);
  if (answer.ok) return inflate(await answer.arrayBuffer());
  // A browser may have kept this page from a build whose files are gone. The address brings the view back.
  const newest = await fetch(location.pathname, { cache: "reload" }).then((page) => page.ok && page.text());
  if (newest && newest.includes('id="index"') && !newest.includes(listing)) {
    location.reload();
    await new Promise(() => {});
  }
  throw new Error(`data/${name} is missing`);
}

const read = new Map();
function contentOf(name) {
  if (!read.has(name)) {
    read.set(name, bytesOf(name).then((bytes) => openPacket(bytes).content));
    read.get(name).catch(() => read.delete(name));
    if (read.size > 24) read.delete(read.keys().next().value);
  }
  return read.get(name);
}

const scripts = {};
const scriptOf = (name) => (scripts[name] ??= bytesOf(index.libraries[name]));
findLibrariesWith(async (name) => URL.createObjectURL(new Blob([await scriptOf(name)], { type: "text/javascript" })));
const plotly = library("plotly").catch(() => {}); // The first view's own files fail too, and name the cause.

const stage = new Stage(index.css);
const board = new Switchboard(index, new StoredHost(index, contentOf), stage);
stage.send = (message) => board.handle(message);
const frame = (board.frame = Object.assign(new LabFrame(stage.send, stage.slots), { board }));
frame.node.append(board.engine.sign);
document.body.append(stage.wrap(frame.node, "frame"));

// A link in a lesson's text opens in place, so that the engine keeps running.
frame.intro.addEventListener("click", (event) => {
  const query = event.target.closest("a[href^='?']")?.search.slice(1);
  if (!query || event.ctrlKey || event.metaKey || event.shiftKey) return;
  event.preventDefault();
  frame.send({ type: "open", query });
});

await board.handle({ type: "return", query: location.search.slice(1), fragment: location.hash.slice(1) });
if (!frame.state) {
  frame.node.replaceWith(element("p", { role: "alert", style: "padding: 2em" }, board.presenter.failure));
} else {
  await plotly;
  await stage.scene?.drawing;
  // A course's page may embed a dozen views, of which few are touched.
  if (frame.address.modes.has("embed")) {
    await new Promise((resolve) =>
      ["pointerenter", "focusin"].map((type) => frame.node.addEventListener(type, resolve))
    );
  }
  // On a slow link the formulas and the charts should not wait behind the engine.
  if (index.engine) await Promise.allSettled(Object.keys(index.libraries).map(scriptOf));
  board.isAtLeisure = true;
  board.inTurn(() => board.advance(), false);
}

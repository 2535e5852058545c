// The lab with no server: a folder of plain files, or one saved page. shell/stored.py writes what this reads.

import { element, fromBase64 } from "../dom.js";
import { LabFrame } from "../frame/frame.js";
import { findLibrariesWith, library } from "../libraries.js";
import { inflate, openPacket } from "../packets.js";
import { Host } from "./host.js";
import { Stage } from "./stage.js";

const index = JSON.parse(document.getElementById("index").textContent);

async function bytesOf(name) {
  if (index.files) return inflate(fromBase64(index.files[name]));
  const answer = await fetch(`data/${name}`);
  if (!answer.ok) throw new Error(`data/${name} is missing`);
  return inflate(await answer.arrayBuffer());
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

findLibrariesWith(async (name) =>
  URL.createObjectURL(new Blob([await bytesOf(index.libraries[name])], { type: "text/javascript" }))
);
library("plotly").catch(() => {}); // The host names the cause, since its own files fail too.

const stage = new Stage(index.css, () => contentOf(index.figures));
const host = new Host(index, contentOf, stage);
const frame = (host.frame = new LabFrame((message) => host.handle(message), stage.slots));
stage.send = (message) => host.handle(message);
document.body.append(stage.wrap(frame.node, "frame"));
const query = location.search.slice(1);
host.handle({ type: "return", query: query || (index.start ?? ""), fragment: location.hash.slice(1) }).then(() => {
  if (!frame.state) frame.node.replaceWith(element("p", { role: "alert", style: "padding: 2em" }, host.failure));
});

// The engine's worker. web/site/engine.js starts it, and hosts/engine/session.py answers in it.

import { inflate } from "../packets.js";
import { boot } from "./boot.js";

/** @type {any} */
const scope = globalThis;
let session = null;

scope.onmessage = ({ data }) => {
  if (data.files) return start(data).catch((error) => scope.postMessage({ failure: String(error) }));
  scope.postMessage({ heard: data.count });
  session.receive(JSON.stringify(data.messages));
};
scope.postMessage({ listens: true });

async function start({ files, size }) {
  let arrived = 0;
  const count = (chunk, stream) => {
    scope.postMessage({ progress: (arrived += chunk.length) / size });
    stream.enqueue(chunk);
  };
  const load = async (role) => {
    // A file's name says its content, so a copy from any earlier visit serves. A cached failure must not.
    const cached = await fetch(files[role], { cache: "force-cache" });
    const answer = cached.ok ? cached : await fetch(files[role], { cache: "reload" });
    if (!answer.ok) throw new Error(`${files[role]} is missing`);
    const counted = answer.body.pipeThrough(new TransformStream({ transform: count }));
    return new Uint8Array(await inflate(await new Response(counted).blob()));
  };
  const settings = load("settings");
  settings.catch(() => {}); // It is awaited below.
  const pyodide = await boot(Object.keys(files), load, (role) => loadNow(files[role]));
  const post = (packet) => {
    const bytes = packet.toJs();
    scope.postMessage({ packet: bytes.buffer }, [bytes.buffer]);
  };
  session = pyodide.pyimport("dashboard.hosts.engine.session").EngineSession(post, pyodide.toPy(await settings));
  scope.postMessage({ ready: true });
}

/** An import cannot wait for a promise. */
function loadNow(url) {
  const request = Object.assign(new XMLHttpRequest(), { responseType: "arraybuffer" });
  request.open("GET", url, false);
  scope.postMessage({ fetching: true });
  try {
    request.send();
  } finally {
    scope.postMessage({ fetching: false });
  }
  if (request.status !== 200) throw new Error(`${url} is missing`);
  return new Uint8Array(request.response);
}

// Read what components/packets.py writes.

/** Arrays come out as { shape, data }, and bytes as a Uint8Array. `pieces` gives a piece by its key. */
export function unpack(bytes, pieces = null) {
  const buffer = bytes instanceof ArrayBuffer ? bytes : bytes.slice().buffer;
  const start = 4 + new DataView(buffer).getUint32(0, true);
  const revive = (_, value) => {
    if (value?.$piece) return pieces(value.$piece);
    if (value?.$start == null) return value;
    if (!value.shape) return new Uint8Array(buffer, start + value.$start, value.length);
    const count = value.shape.reduce((a, b) => a * b, 1);
    return { shape: value.shape, data: new Float32Array(buffer, start + value.$start, count) };
  };
  return JSON.parse(new TextDecoder().decode(new Uint8Array(buffer, 4, start - 4)), revive);
}

export class MissingPiece extends Error {}

/** Return a packet's content, and its pieces by key. Those that it leaves out must be among `held`. */
export function openPacket(bytes, held = new Map()) {
  const whole = unpack(bytes);
  const pieces = new Map();
  const content = unpack(whole.content, (key) => {
    if (!pieces.has(key)) {
      if (!held.has(key) && !Object.hasOwn(whole.pieces, key)) throw new MissingPiece(key);
      pieces.set(key, held.get(key) ?? Object.assign(unpack(whole.pieces[key]), { key }));
    }
    return pieces.get(key);
  });
  return { content, pieces };
}

/** Undo zlib. It stops at `most` bytes, since a short link could hold gigabytes of zeros. */
export async function inflate(bytes, most = Infinity) {
  const reader = new Blob([bytes]).stream().pipeThrough(new DecompressionStream("deflate")).getReader();
  const chunks = [];
  for (let size = 0, next = await reader.read(); !next.done; next = await reader.read()) {
    if ((size += next.value.length) > most) throw new RangeError("too large");
    chunks.push(next.value);
  }
  return await new Blob(chunks).arrayBuffer();
}

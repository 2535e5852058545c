// A WebM video whose frames are evenly spaced, however long each took to make.

export const FRAME_RATE = 25;
const MILLISECONDS = 1000 / FRAME_RATE;

export class Video {
  /** VP8 frames, each with its `bytes` and whether it `isKey`. */
  frames = [];
  count = 0;
  failure = null;
  /** How the frames' colours were encoded: as in WebP, unless the encoder tells otherwise. */
  colours = { matrix: "smpte170m", fullRange: false };

  constructor(canvas) {
    this.canvas = canvas;
    // Browsers withhold this encoder on plain HTTP, as on a classroom network.
    this.encoder = globalThis.VideoEncoder && new VideoEncoder({
      output: (chunk, { decoderConfig } = {}) => {
        const { matrix, fullRange } = decoderConfig?.colorSpace ?? {};
        if (matrix in MATRICES) this.colours = { matrix, fullRange };
        const bytes = new Uint8Array(chunk.byteLength);
        chunk.copyTo(bytes);
        this.frames.push({ bytes, isKey: chunk.type === "key" });
      },
      error: (error) => (this.failure = error),
    });
    const { width, height } = canvas;
    this.encoder?.configure({ codec: "vp8", width, height, bitrate: 4 * width * height, framerate: FRAME_RATE });
  }

  /** Add what is on the canvas, for some frames. */
  async add(repeats) {
    if (!this.encoder) return this.frames.push(...Array(repeats).fill(await keyFrame(this.canvas)));
    for (const stop = this.count + repeats; this.count < stop; this.count++) {
      const frame = new VideoFrame(this.canvas, { timestamp: 1000 * MILLISECONDS * this.count });
      this.encoder.encode(frame, { keyFrame: this.count % (2 * FRAME_RATE) === 0 });
      frame.close();
      while (this.encoder.encodeQueueSize > 2) await new Promise((resolve) => setTimeout(resolve, 2));
    }
  }

  async finish() {
    await this.encoder?.flush();
    if (this.failure) throw this.failure;
    if (this.frames.length < this.count) throw new Error("the encoder dropped frames");
    return new Blob([webm(this.frames, this.canvas, this.colours)], { type: "video/webm" });
  }

  close() {
    if (this.encoder?.state === "configured") this.encoder.close();
  }
}

// A lossy WebP image is one key frame of VP8, in a list of named chunks.
async function keyFrame(canvas) {
  const blob = await new Promise((resolve) => canvas.toBlob(resolve, "image/webp", 0.9));
  if (blob.type !== "image/webp") throw new Error("this browser records only on HTTPS or localhost");
  const bytes = new Uint8Array(await blob.arrayBuffer());
  for (let at = 12;;) {
    const size = new DataView(bytes.buffer).getUint32(at + 4, true);
    const isPicture = String.fromCharCode(...bytes.subarray(at, at + 4)) === "VP8 ";
    if (isPicture) return { bytes: bytes.subarray(at + 8, at + 8 + size), isKey: true };
    at += 8 + size + size % 2;
  }
}

// The numbers that name Matroska's elements.
const ID = {
  header: 0x1a45dfa3,
  docType: 0x4282,
  docTypeVersion: 0x4287,
  docTypeReadVersion: 0x4285,
  segment: 0x18538067,
  info: 0x1549a966,
  timestampScale: 0x2ad7b1,
  duration: 0x4489,
  muxingApp: 0x4d80,
  writingApp: 0x5741,
  tracks: 0x1654ae6b,
  track: 0xae,
  number: 0xd7,
  uid: 0x73c5,
  type: 0x83,
  codec: 0x86,
  frameDuration: 0x23e383,
  video: 0xe0,
  width: 0xb0,
  height: 0xba,
  colour: 0x55b0,
  matrix: 0x55b1,
  range: 0x55b9,
  transfer: 0x55ba,
  primaries: 0x55bb,
  cluster: 0x1f43b675,
  timestamp: 0xe7,
  block: 0xa3,
  cues: 0x1c53bb6b,
  cue: 0xbb,
  cueTime: 0xb3,
  cuePositions: 0xb7,
  cueTrack: 0xf7,
  cueCluster: 0xf1,
};

// The numbers of ITU-T H.273. Without them a player guesses the matrix from the video's size.
const MATRICES = { bt709: 1, bt470bg: 5, smpte170m: 6 };
const SRGB = { primaries: 1, transfer: 13 };
const RANGES = { limited: 1, full: 2 };

const bigEndian = (value, length) => Uint8Array.from({ length }, (_, i) => value / 256 ** (length - 1 - i) % 256);
const sizeOf = (parts) => parts.reduce((sum, part) => sum + part.length, 0);

/** An element as a flat list of byte arrays and ASCII strings. Whole numbers take six bytes, so sizes are known ahead. */
function tag(name, ...contents) {
  const parts = contents.flat().map((part) => (typeof part === "number" ? bigEndian(part, 6) : part));
  return [
    bigEndian(ID[name], ID[name].toString(16).length / 2),
    Uint8Array.of(1),
    bigEndian(sizeOf(parts), 7),
    ...parts,
  ];
}

function webm(frames, { width, height }, { matrix, fullRange }) {
  const duration = new DataView(new ArrayBuffer(8));
  duration.setFloat64(0, frames.length * MILLISECONDS);
  const apps = [tag("muxingApp", "Elastica Lab"), tag("writingApp", "Elastica Lab")];
  const info = tag("info", tag("timestampScale", 1e6), tag("duration", new Uint8Array(duration.buffer)), ...apps);
  const track = [tag("number", 1), tag("uid", 1), tag("type", 1), tag("codec", "V_VP8")];
  const encoding = [tag("matrix", MATRICES[matrix]), tag("range", fullRange ? RANGES.full : RANGES.limited)];
  const colour = tag("colour", ...encoding, tag("transfer", SRGB.transfer), tag("primaries", SRGB.primaries));
  const video = tag("video", tag("width", width), tag("height", height), colour);
  const tracks = tag("tracks", tag("track", ...track, tag("frameDuration", 1e6 * MILLISECONDS), video));

  // A cluster begins at each key frame, and the cues let a player jump there.
  const starts = frames.flatMap(({ isKey }, index) => (isKey ? [index] : []));
  const block = ({ bytes, isKey }, i) =>
    tag("block", Uint8Array.of(0x81), bigEndian(i * MILLISECONDS, 2), Uint8Array.of(isKey ? 0x80 : 0), bytes);
  const clusters = starts.map((start, i) =>
    tag("cluster", tag("timestamp", start * MILLISECONDS), ...frames.slice(start, starts[i + 1]).map(block))
  );
  const cues = (position) =>
    tag(
      "cues",
      ...starts.map((start, i) => {
        const positions = tag("cuePositions", tag("cueTrack", 1), tag("cueCluster", position));
        position += sizeOf(clusters[i]);
        return tag("cue", tag("cueTime", start * MILLISECONDS), positions);
      }),
    );
  const segment = tag("segment", info, tracks, cues(sizeOf([...info, ...tracks, ...cues(0)])), ...clusters);
  const header = tag("header", tag("docType", "webm"), tag("docTypeVersion", 2), tag("docTypeReadVersion", 2));
  return new Blob([...header, ...segment]);
}

// What a visitor can take from a stored view: its link, its Python lines and its numbers.

/** Answer a question if that needs no engine, and resolve to whether it did. */
export async function answerFromStore({ frame, stored, engine, mayCompute }, message) {
  const { type, token, file, viewpoint } = message;
  const { listed, slider, fragment } = stored.shown;
  const reply = (content) => (frame.onReply({ type, token, ...content }), true);
  if (type === "share") {
    const url = frame.address.urlWith(viewpoint);
    // The engine, if it happens to run, adds the QR code.
    return engine.state === "ready" ? (engine.post({ type: "qr", token, url }), true) : reply({ url });
  }
  if (type === "python" && !(slider && mayCompute)) {
    return reply({ code: slider || fragment ? "" : stored.shown.stored.python });
  }
  if (type === "download" && file === "numbers.csv" && !mayCompute) {
    return reply({ name: `${listed.page}-${file}`, content: await stored.numbers(), notes: [] });
  }
  return false;
}

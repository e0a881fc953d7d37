// A case as the part of an address after "#". links.py writes the same form.

const VERSION = 1;
const MOST_BYTES = 8 << 20;

export async function pack({ program, script, std }) {
  const text = JSON.stringify({ version: VERSION, program, script, std });
  const stream = new Blob([text]).stream().pipeThrough(new CompressionStream("deflate-raw"));
  const bytes = new Uint8Array(await new Response(stream).arrayBuffer());
  const digits = btoa(Array.from(bytes, (byte) => String.fromCharCode(byte)).join(""));
  return digits.replaceAll("+", "-").replaceAll("/", "_").replaceAll("=", "");
}

export async function unpack(digits) {
  const plain = atob(digits.replaceAll("-", "+").replaceAll("_", "/"));
  let size = 0;
  const bounded = new TransformStream({
    transform(chunk, stream) {
      if ((size += chunk.length) > MOST_BYTES) throw new Error("it holds more than 8 MiB");
      stream.enqueue(chunk);
    },
  });
  const stream = new Blob([Uint8Array.from(plain, (byte) => byte.charCodeAt(0))]).stream()
    .pipeThrough(new DecompressionStream("deflate-raw")).pipeThrough(bounded);
  const fields = await new Response(stream).json();
  if (fields.version > VERSION) throw new Error("it was made by a later playground");
  if (typeof fields.program !== "string" || typeof fields.script !== "string") {
    throw new Error("it holds no case");
  }
  return { ...fields, std: fields.std === "p4-14" ? "p4-14" : "p4-16" };
}

/** Decoding what pprwidget/widget/serialization.py encodes. A saved page has bytes in base64. */
import type { Packed } from "./protocol";

const ARRAYS = {
  u2: Uint16Array,
  u4: Uint32Array,
  i4: Int32Array,
  f4: Float32Array,
  f8: Float64Array,
};

export type Numbers = Uint16Array | Uint32Array | Int32Array | Float32Array | Float64Array;

function unpack({ dtype, bytes }: Packed): Numbers {
  // Copied, because a view into a message need not be aligned.
  const copy =
    typeof bytes === "string"
      ? fromBase64(bytes)
      : new Uint8Array(bytes.buffer, bytes.byteOffset, bytes.byteLength).slice();
  return new ARRAYS[dtype](copy.buffer);
}

export type Unpacked<Fields> = {
  [Name in keyof Fields]: Packed extends Fields[Name]
    ? Exclude<Fields[Name], Packed> | Numbers
    : Fields[Name];
};

export function unpackFields<Fields extends object>(fields: Fields): Unpacked<Fields> {
  const entries = Object.entries(fields).map(([name, value]) => [
    name,
    value?.dtype ? unpack(value) : value,
  ]);
  return Object.fromEntries(entries);
}

export function fromBase64(text: string): Uint8Array<ArrayBuffer> {
  const raw = atob(text);
  const bytes = new Uint8Array(raw.length);
  for (let at = 0; at < raw.length; at++) bytes[at] = raw.charCodeAt(at);
  return bytes;
}

/** A message from `encode_message`: JSON text, and one buffer that holds all its arrays. */
interface Encoded {
  json: string;
  bytes: ArrayBufferView | ArrayBuffer;
}

export function decodeMessage<Message>({ json, bytes }: Encoded): Message {
  const all = ArrayBuffer.isView(bytes) ? bytes : new DataView(bytes);

  function withBuffers(value: unknown): unknown {
    if (!value || typeof value !== "object") return value;
    if ("$bytes" in value) {
      const [start, length] = value.$bytes as number[];
      return new DataView(all.buffer, all.byteOffset + start, length);
    }
    if (Array.isArray(value)) return value.map(withBuffers);
    return Object.fromEntries(Object.entries(value).map(([key, item]) => [key, withBuffers(item)]));
  }

  return withBuffers(JSON.parse(json)) as Message;
}

/** A message as `parcel` in pprwidget/widget/syncing.py wraps it: JSON text, and one buffer. */
interface Parcel {
  json: string;
  bytes: ArrayBufferView | ArrayBuffer;
}

export function openParcel<Message>({ json, bytes }: Parcel): Message {
  const whole = ArrayBuffer.isView(bytes) ? bytes : new DataView(bytes);

  function filled(value: unknown): unknown {
    if (!value || typeof value !== "object") return value;
    if ("$bytes" in value) {
      const [start, length] = value.$bytes as number[];
      return new DataView(whole.buffer, whole.byteOffset + start, length);
    }
    if (Array.isArray(value)) return value.map(filled);
    return Object.fromEntries(Object.entries(value).map(([key, item]) => [key, filled(item)]));
  }

  return filled(JSON.parse(json)) as Message;
}

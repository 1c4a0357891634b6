// @ts-check
// Reading an answer with arrays in it: see app/pages/explore/packing.py.

/** @type {Record<string, new (buffer: ArrayBuffer, at: number, length: number) => ArrayLike<number>>} */
const ARRAYS = { f4: Float32Array, f8: Float64Array, u1: Uint8Array, u2: Uint16Array, u4: Uint32Array };

/** @type {(bytes: ArrayBuffer) => Data} */
export function unpacked(bytes) {
  const size = new DataView(bytes).getUint32(0, true);
  /** @type {(value: Data) => Data} */
  const filled = (value) => {
    if (value === null || typeof value !== "object") return value;
    if (value.dtype in ARRAYS) return new ARRAYS[value.dtype](bytes, 4 + size + value.at, value.length);
    for (const key of Object.keys(value)) value[key] = filled(value[key]);
    return value;
  };
  return filled(JSON.parse(new TextDecoder().decode(new Uint8Array(bytes, 4, size))));
}

// Keeps the bytes of the input behind the text field, which cannot hold a CR or invalid UTF-8.

const CR = 13;
const LF = 10;
const BOM = [0xef, 0xbb, 0xbf];
const encoder = new TextEncoder();
const decoder = new TextDecoder("utf-8", { ignoreBOM: true });

/**
 * Each UTF-16 unit of `text` has the offset of its bytes in `offsets`, and so has the text's end.
 * @typedef {{bytes: Uint8Array, text: string, offsets: number[]}} Input
 */

/** @type {(bytes: Uint8Array) => Input} */
export function inputOf(bytes) {
  const characters = [];
  const offsets = [];
  let at = BOM.every((byte, index) => bytes[index] === byte) ? BOM.length : 0;
  while (at < bytes.length) {
    const { character, length } = characterAt(bytes, at);
    characters.push(character);
    for (let unit = 0; unit < character.length; unit++) offsets.push(at);
    at += length;
  }
  offsets.push(at);
  return { bytes, text: characters.join(""), offsets };
}

/** @type {(bytes: Uint8Array, at: number) => {character: string, length: number}} */
function characterAt(bytes, at) {
  const first = bytes[at] ?? 0;
  if (first === CR) return { character: "\n", length: bytes[at + 1] === LF ? 2 : 1 };
  if (first < 0x80) return { character: String.fromCharCode(first), length: 1 };
  const [character = ""] = decoder.decode(bytes.subarray(at, at + 4));
  const encoded = encoder.encode(character);
  const isValid = encoded.every((byte, index) => bytes[at + index] === byte);
  return { character, length: isValid ? encoded.length : 1 };
}

/**
 * Changes only the bytes behind the part of the text that has changed, which ends at the caret or
 * after it. A new line break is CR LF if the input's first is.
 * @type {(input: Input, text: string, caret: number) => Input}
 */
export function edited({ bytes, text: old, offsets }, text, caret) {
  const isSecondHalf = (/** @type {number} */ index) => /[\uDC00-\uDFFF]/.test(text[index] ?? "");
  let after = 0;
  const maxAfter = Math.min(old.length, text.length - caret);
  while (after < maxAfter && old.at(-1 - after) === text.at(-1 - after)) after++;
  if (isSecondHalf(text.length - after)) after--;
  let before = 0;
  const maxBefore = Math.min(old.length, text.length) - after;
  while (before < maxBefore && old[before] === text[before]) before++;
  if (isSecondHalf(before)) before--;

  const lineBreak = bytes[bytes.indexOf(LF) - 1] === CR ? "\r\n" : "\n";
  const head = bytes.subarray(0, offsets[before]);
  const middle = encoder.encode(text.slice(before, text.length - after).replaceAll("\n", lineBreak));
  const tail = bytes.subarray(offsets[old.length - after]);
  const joined = new Uint8Array(head.length + middle.length + tail.length);
  joined.set(head);
  joined.set(middle, head.length);
  joined.set(tail, head.length + middle.length);
  return inputOf(joined);
}

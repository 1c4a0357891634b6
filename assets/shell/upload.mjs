// @ts-check
// The user's file, which stays in this tab: see app/pages/uploads.py.

import { element } from "./dom.mjs";
import { keep, recall } from "./kept.mjs";

const LARGEST_KEPT = 2_000_000; // bytes, of the five million letters that a tab may store

const before = recall("file");
let content = new Blob([Uint8Array.from(before ?? "", (letter) => letter.charCodeAt(0))]);

/** After a reload Dash still has the name of a file that was too large to keep. Forget that, and return it. */
export function forgetLostFile() {
  const upload = JSON.parse(sessionStorage.getItem("upload") ?? "null");
  if (!upload?.isHeld || before !== null) return "";
  dash_clientside.set_props("upload", { data: {} });
  return String(upload.name);
}

/** @param {File} file */
export const isScenario = async (file) =>
  file.name.toLowerCase().endsWith(".toml") ||
  /^\W?(# A perchlab scenario|format = \d)/.test(await file.slice(0, 40).text());

/** @type {(accept: string, use: (file: File) => void) => void} */
export function pickFile(accept, use) {
  const picker = element("input", { type: "file", accept });
  picker.addEventListener("change", () => picker.files[0] && use(picker.files[0]));
  picker.click();
}

/** @type {(file: File, mostBytes: number) => Promise<void>} */
export async function hold(file, mostBytes) {
  // A copy, since a browser loses hold of a file that is saved again. One that is too large is refused by its size.
  const bytes = new Uint8Array(file.size > mostBytes ? new ArrayBuffer(0) : await file.arrayBuffer());
  content = new Blob([bytes]);
  keep("file", bytes.length > LARGEST_KEPT ? null : Array.from(bytes, (byte) => String.fromCharCode(byte)).join(""));
  dash_clientside.set_props("upload", { data: { name: file.name, size: file.size, isHeld: true, at: Date.now() } });
}

/** @param {object} question */
export const withFile = (question) => new Blob([`${JSON.stringify(question)}\n`, content]);

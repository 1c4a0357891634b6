// @ts-check
// A sketch of the cannibal window, in the lengths that one example fish can eat.

import { element } from "./dom.mjs";

const CANNIBAL_MM = 200;
const [LEFT, RIGHT, TOP, FLOOR] = [8, 262, 5, 31];

/** @type {(values: Data, own: { reach: number[], points: number[][] } | null) => Element} */
export function windowSketch({ window_min, window_optimum, window_max }, own) {
  const [shortest, ideal, longest] = (own?.reach ?? [window_min, window_optimum, window_max])
    .map((ratio) => Math.round(ratio * CANNIBAL_MM));
  const outline = own ? [[0, 0], ...own.points, [1, 0]] : [[window_min, 0], [window_optimum, 1], [window_max, 0]];
  const points = outline.map(([ratio, height]) => [LEFT + ratio * (RIGHT - LEFT), FLOOR + height * (TOP - FLOOR)]);
  const victims = longest ? `${shortest}–${longest} mm, best ${ideal} mm` : "no other";
  const caption = `A ${CANNIBAL_MM} mm fish eats ${victims}`;
  return element(
    "svg:svg",
    { viewBox: "0 0 270 48", role: "img", "aria-label": caption },
    element("svg:polygon", { points: points.join(" ") }),
    element("svg:path", { d: `M${LEFT},${FLOOR - 4}v4H${RIGHT}v-4` }),
    element("svg:text", { x: RIGHT, y: FLOOR - 8, "text-anchor": "end" }, "own length"),
    element("svg:text", { x: LEFT, y: 44 }, caption),
  );
}

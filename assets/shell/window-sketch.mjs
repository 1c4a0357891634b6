// A sketch of the cannibal window, in the lengths that one example fish can eat.

import { element } from "./dom.mjs";

const CANNIBAL_MM = 200;
const [LEFT, RIGHT, TOP, FLOOR] = [8, 262, 5, 31];

export function windowSketch({ window_min, window_optimum, window_max }) {
  const ratios = [window_min, window_optimum, window_max];
  const [low, best, high] = ratios.map((ratio) => LEFT + ratio * (RIGHT - LEFT));
  const [shortest, ideal, longest] = ratios.map((ratio) => Math.round(ratio * CANNIBAL_MM));
  const caption = `A ${CANNIBAL_MM} mm fish eats ${shortest}–${longest} mm, best ${ideal} mm`;
  return element(
    "svg:svg",
    { viewBox: "0 0 270 48", role: "img", "aria-label": caption },
    element("svg:polygon", { points: `${low},${FLOOR} ${best},${TOP} ${high},${FLOOR}` }),
    element("svg:path", { d: `M${LEFT},${FLOOR - 4}v4H${RIGHT}v-4` }),
    element("svg:text", { x: RIGHT, y: FLOOR - 8, "text-anchor": "end" }, "own length"),
    element("svg:text", { x: LEFT, y: 44 }, caption),
  );
}

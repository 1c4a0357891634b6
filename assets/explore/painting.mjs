// @ts-check
// Painting the lake on a canvas: water, food, fish, arrows and labels.

/** @import { Shoal } from "./shoals.mjs" */
/** @typedef {CanvasRenderingContext2D} Brush */
/** @typedef {Shoal & { x: number, room: number, isChosen: boolean }} Placed a shoal, with its middle and its width */
/**
 * @typedef {object} Scene
 * @property {number} width
 * @property {number} height
 * @property {number} scale pixels to a millimetre
 * @property {number} seconds that the fish have swum for
 * @property {Placed[]} shoals
 * @property {{ from: number, to: number }[]} meals
 * @property {{ name: string, label: string, plenty: number }[]} foods where a plenty of 1 is a lake without fish
 * @property {Record<string, string>} colours
 */

export const BED = 38; // pixels: the lake's bed, on which the labels stand
const SURFACE = 22;
const FONT = "system-ui, 'Segoe UI', Roboto, sans-serif";
const FEW = 5; // fish, up to which each one is drawn
const GOLDEN_ANGLE = 2.39996;
const DETAILED_FROM = 26; // pixels

// A fish of length 1 that faces left, with its middle at the origin.
const BODY = new Path2D(
  "M-.5 .01C-.4-.11-.25-.15-.1-.145C.08-.14.24-.06.35-.035L.35 .035C.22.06.08.125-.1.125C-.27.125-.42.09-.5.01Z",
);
const TAIL = new Path2D("M-.03-.03L.16-.115Q.1 0 .16.115L-.03.03Z");
const FINS = new Path2D(
  "M-.24-.125L-.19-.235Q-.05-.24.03-.12ZM.05-.115L.09-.185Q.18-.16.22-.065ZM-.2.11L-.12.2L-.08.11ZM.09.09L.17.165L.2.06Z",
);
const BARS = new Path2D(
  [[-.2, .14, .19], [-.08, .142, .21], [.04, .128, .18], [.15, .096, .13]].map(([x, top, deep]) =>
    `M${x - .025} ${-top}h.05l-.025 ${deep}Z`
  ).join(""),
);
const SMALL_FISH = new Path2D("M-.5 0Q-.15-.27.3-.02L.5-.16V.16L.3.02Q-.15.27-.5 0Z");

/** @param {number} seed the same one always gives the same number, from 0 to 1 */
const scatter = (seed) => Math.abs(Math.sin(seed * 12.9898 + 1) * 43758.5453) % 1;

/** @type {(brush: Brush, scene: Scene) => void} */
export function paint(brush, scene) {
  const { width, height, colours, shoals } = scene;
  const water = brush.createLinearGradient(0, 0, 0, height - BED);
  water.addColorStop(0, colours.shallows);
  water.addColorStop(1, colours.depths);
  brush.fillStyle = water;
  brush.fillRect(0, 0, width, height);
  paintBed(brush, scene);
  scene.foods.forEach((food, place) => paintFood(brush, scene, food, place));
  for (const shoal of shoals) paintShoal(brush, scene, shoal);
  for (const { from, to } of scene.meals) paintArrow(brush, scene, shoals[from], shoals[to], from - to);
  for (const { x, room, label } of shoals) {
    write(brush, label[0], x, height - 21, { size: 13, weight: 650, colour: colours.ink, room: room - 8 });
    write(brush, label[1], x, height - 6, { size: 12, colour: colours.ink, room: room - 8 });
  }
  if (shoals.length === 0) {
    write(brush, "Not one fish is in the lake.", width / 2, height / 2, { size: 14, colour: colours.ink });
  }
  paintRuler(brush, scene);
}

/**
 * @type {(brush: Brush, text: string, x: number, y: number,
 *   style: { size: number, colour: string, weight?: number, align?: CanvasTextAlign, room?: number }) => void}
 */
export function write(brush, text, x, y, { size, colour, weight = 400, align = "center", room }) {
  Object.assign(brush, { font: `${weight} ${size}px ${FONT}`, fillStyle: colour, textAlign: align });
  brush.fillText(text, x, y, room);
}

/** @type {(brush: Brush, scene: Scene) => void} */
function paintBed(brush, { width, height, colours }) {
  brush.beginPath();
  brush.moveTo(0, height);
  for (let x = 0; x < width + 24; x += 24) brush.lineTo(x, height - BED + 1 + 2 * Math.sin(x / 70) + Math.sin(x / 31));
  brush.lineTo(width + 24, height);
  brush.fillStyle = colours.bed;
  brush.fill();
}

/** @type {(brush: Brush, scene: Scene, food: Scene["foods"][number], place: number) => void} */
function paintFood(brush, { width, height, colours, seconds }, { name, label, plenty }, place) {
  const isDrifting = name === "zooplankton";
  const dots = Math.round((width / (isDrifting ? 2.6 : 12)) * Math.min(plenty, 4) ** 0.45);
  brush.fillStyle = colours[name];
  for (let i = 0; i < dots; i++) {
    const x = (scatter(i + 1000 * place) * width + (isDrifting ? 4 * seconds : 0)) % width;
    if (isDrifting) {
      brush.fillRect(x, SURFACE + scatter(i + 0.5) * (height - BED - SURFACE - 6) + Math.sin(seconds + i), 2, 2);
    } else brush.fillRect(x, height - BED - 3 - 6 * scatter(i + 0.3), 5, 2.5);
  }
  brush.fillRect(10 + 110 * place, 9, 5, 5);
  write(brush, label, 19 + 110 * place, 15, { size: 11, colour: colours.ink, align: "left" });
}

/** @type {(scene: Scene, shoal: Placed) => { y: number, across: number, up: number, fish: number }} */
function extentOf({ height, scale }, { length, number, room }) {
  const [size, deep] = [length * scale, height - BED - SURFACE - 6];
  const wanted = Math.round(number < FEW ? number : FEW + 12 * Math.log10(number / FEW));
  const [widest, tallest] = [Math.max(0, 0.43 * room - size / 2), Math.max(0, deep / 2 - 0.17 * size)];
  const fitting = ((2 * widest + size) * (2 * tallest + 0.3 * size)) / (0.42 * size ** 2);
  const fish = Math.min(wanted, Math.max(FEW, Math.round(fitting)));
  const spread = fish === 1 ? 0 : Math.sqrt(fish) * (0.42 * size + 3.5);
  return {
    y: SURFACE + 3 + deep / 2,
    across: Math.min(widest, 1.3 * spread),
    up: Math.min(tallest, 0.62 * spread),
    fish,
  };
}

/** @type {(brush: Brush, scene: Scene, shoal: Placed) => void} */
function paintShoal(brush, scene, shoal) {
  const { colours, scale, seconds } = scene;
  const { y, across, up, fish } = extentOf(scene, shoal);
  if (shoal.isChosen) {
    brush.beginPath();
    brush.roundRect(shoal.x - shoal.room / 2 + 3, SURFACE, shoal.room - 6, scene.height - SURFACE - 1, 8);
    Object.assign(brush, { strokeStyle: colours.ink, lineWidth: 1.5 });
    brush.stroke();
  }
  const whole = brush.getTransform();
  for (let i = 0; i < fish; i++) {
    // Each fish drawn is of one of the shoal's cohorts, in proportion to their numbers.
    let before = ((i * 0.618 + 0.5) % 1) * shoal.number;
    const cohort = shoal.cohorts.find(({ number }) => (before -= number) <= 0) ?? shoal.main;
    const [size, out, turn] = [cohort.length * scale, Math.sqrt((i + 0.5) / fish), i * GOLDEN_ANGLE + 0.5 * scatter(i)];
    const stroke = seconds * (9 - Math.min(5, size / 30)) + 7 * scatter(i + 0.2);
    const [x, level] = fish <= FEW
      ? [(i % 2 ? -1 : 1) * (1 - 0.25 * scatter(i)), fish > 1 ? (2 * i) / (fish - 1) - 1 : 0]
      : [out * Math.cos(turn), out * Math.sin(turn)];
    brush.translate(shoal.x + across * x + 3 * Math.sin(stroke / 5), y + up * level + 2 * Math.sin(stroke / 7));
    brush.rotate(0.07 * Math.sin(stroke / 3.1));
    brush.scale(size, size);
    paintFish(brush, colours[["newborns", "juveniles", "adults"][cohort.stage]], size, stroke, colours.depths);
    brush.setTransform(whole);
  }
}

/** @type {(brush: Brush, colour: string, size: number, stroke: number, rim: string) => void} */
function paintFish(brush, colour, size, stroke, rim) {
  brush.fillStyle = colour;
  if (size < DETAILED_FROM) return brush.fill(SMALL_FISH);
  brush.globalAlpha = 0.72;
  brush.fill(FINS);
  const beat = 0.86 + 0.14 * Math.cos(stroke);
  brush.transform(beat, 0, 0, 1, 0.34, 0);
  brush.fill(TAIL);
  brush.transform(1 / beat, 0, 0, 1, -0.34 / beat, 0);
  Object.assign(brush, { globalAlpha: 1, strokeStyle: rim, lineWidth: 1.6 / size });
  brush.stroke(BODY); // so that one fish stands clear of the next
  brush.fill(BODY);
  brush.fillStyle = "rgb(0 0 0 / 22%)";
  brush.fill(BARS);
  for (const [radius, tone] of /** @type {const} */ ([[0.026, "#fff"], [0.014, "#1d2733"]])) {
    brush.beginPath();
    brush.arc(-0.39, -0.022, radius, 0, 2 * Math.PI);
    brush.fillStyle = tone;
    brush.fill();
  }
}

/** @type {(brush: Brush, scene: Scene, eater: Placed, eaten: Placed, apart: number) => void} */
function paintArrow(brush, scene, eater, eaten, apart) {
  const [from, to] = [eater, eaten].map((shoal) => {
    const { y, across, up } = extentOf(scene, shoal);
    const size = shoal.length * scene.scale;
    return { reach: across + size / 2, y: apart > 1 ? y - 0.8 * up - 0.15 * size : y - 0.45 * up };
  });
  // Between neighbours it spans the gap, and otherwise it leaps over those between.
  const share = apart > 1 ? 0.55 : 0.92;
  const x1 = eaten.x + share * to.reach + 4;
  const x0 = Math.max(eater.x - share * from.reach - 4, x1 + 34);
  const bend = {
    x: (x0 + x1) / 2,
    y: apart > 1 ? 2 * (SURFACE - 2 * apart) - (from.y + to.y) / 2 : Math.min(from.y, to.y) - 16,
  };
  const angle = Math.atan2(to.y - bend.y, x1 - bend.x);
  Object.assign(brush, {
    strokeStyle: scene.colours.cannibalism,
    fillStyle: scene.colours.cannibalism,
    lineWidth: 2.2,
  });
  brush.beginPath();
  brush.moveTo(x0, from.y);
  brush.quadraticCurveTo(bend.x, bend.y, x1 - 5 * Math.cos(angle), to.y - 5 * Math.sin(angle));
  brush.stroke();
  brush.beginPath();
  for (const side of [-0.42, 0.42]) brush.lineTo(x1 - 11 * Math.cos(angle + side), to.y - 11 * Math.sin(angle + side));
  brush.lineTo(x1, to.y);
  brush.fill();
  const top = (from.y + to.y) / 4 + bend.y / 2;
  write(brush, "eat", bend.x, top - 5, { size: 12, weight: 650, colour: scene.colours.ink });
}

/** @type {(brush: Brush, scene: Scene) => void} */
function paintRuler(brush, { width, scale, colours }) {
  const millimetres = [500, 200, 100, 50, 20].find((each) => each * scale < Math.min(110, width / 6)) ?? 10;
  const left = width - 10 - millimetres * scale;
  brush.fillStyle = colours.ink;
  brush.fillRect(left, 11, millimetres * scale, 1.2);
  for (const x of [left, width - 11]) brush.fillRect(x, 8, 1.2, 7);
  write(brush, `${millimetres} mm`, left - 5, 15, { size: 11, colour: colours.ink, align: "right" });
}

// @ts-check
// The lake at the cursor: a picture, or else the table that is its text.

import { rounded, saveText } from "../shell/dom.mjs";
import { find } from "../shell/find.mjs";
import { enlarged } from "../shell/projector.mjs";
import { offset, steadied } from "./axes.mjs";
import { showCohorts, showReadout } from "./cohort-table.mjs";
import { BED, paint, write } from "./painting.mjs";
import { mealsOf, shoalsOf } from "./shoals.mjs";
import { figureIn } from "./time-panel.mjs";

/** @import { Explorer } from "./explorer.mjs" */
/** @import { Scene } from "./painting.mjs" */

const LABEL_PIXELS = 175; // the least width that a shoal's label needs
const MOST_SHOALS = 6;
const GLIDE_SECONDS = 0.25;
const SAVED = { width: 1100, height: 260, title: 34, times: 2 };
const stillness = matchMedia("(prefers-reduced-motion: reduce)");

export class LakePanel {
  id = "lake";
  frame = find(".panel.lake .plot-frame");
  #canvas = /** @type {HTMLCanvasElement} */ (find("#picture"));
  /** @type {Scene | null} */
  #scene = null;

  /** @param {Explorer} explorer */
  constructor(explorer) {
    this.#canvas.addEventListener("click", (event) => {
      const x = offset(event, this.#canvas).x / enlarged({ size: 1 }).size;
      const shoal = this.#scene?.shoals.find((each) => Math.abs(each.x - x) <= each.room / 2);
      // Where cohorts are too many to draw, some have no curve to follow.
      const born = [shoal?.main, ...shoal?.cohorts ?? []].find((cohort) => cohort && !Number.isNaN(cohort.born))?.born;
      explorer.choose(shoal?.isChosen ? null : born ?? null);
    });
  }

  /** @type {(look: Look, frame: Frame, secondsPlayed: number) => void} */
  drawFrame(look, frame, secondsPlayed) {
    const { run, views, chosen, sizes: { lake: { width, height } } } = look;
    if (views.table) {
      showCohorts(run, frame, chosen);
      return showReadout(frame, run.figures.overTime[figureIn(run, "series", views.series)].follows);
    }
    const [canvas, { size: times }, theme] = [
      this.#canvas,
      enlarged({ size: 1 }),
      document.documentElement.dataset.mantineColorScheme,
    ];
    const scene = sceneOf(look, frame, width / times, height / times, theme);
    if (!stillness.matches) glide(scene, this.#scene, secondsPlayed);
    this.#scene = scene;
    const [across, up] = [width, height].map((each) => Math.round(each * devicePixelRatio));
    if (canvas.width !== across || canvas.height !== up) Object.assign(canvas, { width: across, height: up });
    const brush = /** @type {CanvasRenderingContext2D} */ (canvas.getContext("2d", { alpha: false }));
    brush.setTransform(times * devicePixelRatio, 0, 0, times * devicePixelRatio, 0, 0);
    paint(brush, scene);
    canvas.ariaLabel = inWords(scene);
  }
}

/** @type {(look: Look, frame: Frame, width: number, height: number, theme?: string) => Scene} */
function sceneOf({ run, chosen }, frame, width, height, theme = "light") {
  const { colours, themes, foods } = run.figures.picture;
  const most = Math.max(2, Math.min(MOST_SHOALS, Math.floor(width / LABEL_PIXELS + 0.2)));
  const whole = run.view(null);
  // The scale holds still through a run, and as far as it can from one run to the next, so that growth is seen.
  const longest =
    steadied(`${run.preset.name} picture`, [0, whole.longestFish], [0, Math.max(180, 1.1 * whole.longestFish)])[1];
  const scale = Math.min((1.25 * width) / most, 1.9 * (height - BED)) / longest;
  const shoals = shoalsOf(run, frame, most, whole.hasGiants || run.summary?.regime === "giants-lost");
  const wishes = shoals.map(({ length }) => Math.max(LABEL_PIXELS, 1.25 * length * scale));
  const stretch = Math.min(2.2, width / wishes.reduce((sum, each) => sum + each, 0));
  let left = (width - stretch * wishes.reduce((sum, each) => sum + each, 0)) / 2;
  const followed = frame.curves.find(({ born }) => born === chosen)?.length ?? NaN;
  const holds = (
    /** @type {Row} */ { born, shortest, longest },
  ) => (run.grouped ? shortest <= followed && followed <= longest : born === chosen);
  const placed = shoals.map((shoal, i) => {
    const room = stretch * wishes[i];
    left += room;
    return { ...shoal, x: left - room / 2, room, isChosen: shoal.cohorts.some(holds) };
  });
  const eaten = Object.entries(frame.foods).map(([name, level]) => {
    const { label, plentiful, isToScale } = foods[name];
    return { name, label: isToScale ? `${label} ${rounded(1000 * level)} mg/L` : label, plenty: level / plentiful };
  });
  return {
    width,
    height,
    scale,
    seconds: 0,
    shoals: placed,
    meals: mealsOf(frame, shoals),
    foods: eaten,
    colours: { ...colours, ...themes[theme] },
  };
}

/**
 * While the run plays the fish swim, and a shoal glides to its new place when others come and go.
 * @type {(scene: Scene, before: Scene | null, seconds: number) => void}
 */
function glide(scene, before, seconds) {
  scene.seconds = seconds;
  if (!before || seconds === before.seconds) return;
  const share = 1 - Math.exp((before.seconds - seconds) / GLIDE_SECONDS);
  for (const shoal of scene.shoals) {
    const was = before.shoals.find(({ main }) => main.born === shoal.main.born);
    if (was) {
      Object.assign(shoal, { x: was.x + share * (shoal.x - was.x), room: was.room + share * (shoal.room - was.room) });
    }
  }
}

/** @param {Scene} scene */
function inWords({ shoals, meals }) {
  const fish = shoals.map(({ label: [who, facts] }) => `${who}: ${facts}.`);
  const eating = meals.map(({ from, to }) => `The ${shoals[from].label[0]} eat some of the ${shoals[to].label[0]}.`);
  return [...(fish.length ? fish : ["Not one fish is in the lake."]), ...eating, "Press Table for every cohort."].join(
    " ",
  );
}

/** @param {{ look: Look, frame: Frame }} shown which is saved light, and with a title */
export function savePicture({ look, frame }) {
  const { width, height, title, times } = SAVED;
  const canvas = Object.assign(document.createElement("canvas"), {
    width: times * width,
    height: times * (height + title),
  });
  const [brush, scene] = [
    /** @type {CanvasRenderingContext2D} */ (canvas.getContext("2d")),
    sceneOf(look, frame, width, height),
  ];
  const { run } = look;
  brush.scale(times, times);
  brush.fillStyle = scene.colours.surface;
  brush.fillRect(0, 0, width, title);
  write(brush, `The lake ${run.atTime(frame.time)}: ${run.preset.inWords}`, 10, 22, {
    size: 15,
    weight: 650,
    colour: scene.colours.ink,
    align: "left",
    room: 0.6 * width,
  });
  write(brush, `${find(".panel.lake .hint").textContent} · perchlab ${run.version}`, width - 10, 22, {
    size: 11,
    colour: scene.colours.muted,
    align: "right",
  });
  brush.translate(0, title);
  paint(brush, scene);
  canvas.toBlob((image) => saveText(image, `${run.preset.name}-lake.png`, "image/png"));
}

// @ts-check
// A frame's cohorts as a few shoals, each with its label, and who eats whom among them.

/**
 * @typedef {object} Shoal
 * @property {Row[]} cohorts
 * @property {Row} main the cohort with the most fish
 * @property {string} name such as "dwarfs"
 * @property {number} number
 * @property {number} length the mean
 * @property {string[]} label its two lines
 */

const STAGES = ["newborns", "juveniles", "adults"];
const KINDS = ["", "dwarfs", "giants"];
const ALIKE = 0.12; // in the logarithm of length: such cohorts of one kind always swim together
const LEAST_MEAL = 10; // percent of a shoal's food, or of its deaths
const MOST_ARROWS = 3;

const twoDigits = new Intl.NumberFormat("en", { maximumSignificantDigits: 2 });
const inWords = new Intl.NumberFormat("en", {
  notation: "compact",
  compactDisplay: "long",
  maximumSignificantDigits: 2,
});

/** @param {number} fish */
export function countText(fish) {
  if (fish < 1) return fish === 0 ? "0" : "<1";
  return fish < 99.5 ? String(Math.round(fish)) : (fish < 995_000 ? twoDigits : inWords).format(fish);
}

/** @type {(rows: Row[], of: (row: Row) => number) => number} */
const sum = (rows, of) => rows.reduce((total, row) => total + of(row), 0);

/** @type {(cohorts: Row[], name: string) => Shoal} */
function shoalOf(cohorts, name) {
  const number = sum(cohorts, (each) => each.number);
  const main = cohorts.reduce((most, each) => (each.number > most.number ? each : most));
  return { cohorts, main, name, number, length: sum(cohorts, (each) => each.number * each.length) / number, label: [] };
}

/**
 * The shoals of a frame, from the shortest fish. Those most alike are joined until there are few enough.
 * @type {(run: Setup, frame: Frame, most: number, hasDwarfs: boolean) => Shoal[]}
 */
export function shoalsOf(run, frame, most, hasDwarfs) {
  const nameOf = (/** @type {Row} */ { kind, stage }) => (kind === 2 || hasDwarfs ? KINDS[kind] : "") || STAGES[stage];
  const shoals = frame.cohorts.filter(({ number }) => number >= 1).sort((a, b) => a.length - b.length)
    .map((cohort) => shoalOf([cohort], nameOf(cohort)));
  while (shoals.length > 1) {
    const gaps = shoals.slice(1).map(({ length, name }, i) =>
      Math.log(length / shoals[i].length) + (name === shoals[i].name ? 0 : name === "giants" ? 20 : 10)
    );
    const at = gaps.indexOf(Math.min(...gaps));
    if (shoals.length <= most && gaps[at] > ALIKE) break;
    const [one, other] = shoals.slice(at, at + 2);
    shoals.splice(at, 2, shoalOf([...one.cohorts, ...other.cohorts], one.name === other.name ? one.name : "fish"));
  }
  for (const shoal of shoals) shoal.label = labelOf(run, frame, shoal);
  return shoals;
}

/** @type {(low: number, high: number) => string} */
const fromTo = (low, high) => (low === high ? String(low) : `${low}–${high}`);

/** @type {(run: Setup, frame: Frame, shoal: Shoal) => string[]} */
function labelOf(run, { time }, { cohorts, name, number }) {
  const count = countText(number);
  const lengths = cohorts.map(({ length }) => Math.round(length));
  const ages = cohorts.map(({ born }) => Math.floor(time - born + 1e-4));
  const oldest = Math.max(...ages);
  const facts = [`${fromTo(Math.min(...lengths), Math.max(...lengths))} mm`];
  if (!run.grouped && oldest > 0) {
    facts.unshift(`${fromTo(Math.min(...ages), oldest)} year${oldest > 1 ? "s" : ""} old`);
  }
  const fate = Object.entries(run.figures.picture.fates).find(([cause]) => shareOfDeaths(cohorts, cause) > 50);
  return [
    `${count} ${count === "1" ? name.replace(/s$/, "") : name}`,
    [...facts, ...(fate ? [fate[1]] : [])].join(", "),
  ];
}

/** @type {(cohorts: Row[], cause: string) => number} in percent */
function shareOfDeaths(cohorts, cause) {
  const deaths = (/** @type {Row} */ { number, loss }) => number * loss;
  return sum(cohorts, (each) => deaths(each) * each[cause]) / (sum(cohorts, deaths) || 1);
}

/**
 * The main meals between shoals, as their places. A meal counts as a share of the cannibals' food or the victims' deaths.
 * @type {(frame: Frame, shoals: Shoal[]) => { from: number, to: number }[]}
 */
export function mealsOf({ cohorts, meals }, shoals) {
  const placeOf = (/** @type {number} */ row) => shoals.findIndex((shoal) => shoal.cohorts.includes(cohorts[row]));
  /** @type {Map<string, { from: number, to: number, food: number, deaths: number }>} */
  const links = new Map();
  for (const { cannibal, victim, ofFood, ofVictims } of meals) {
    const [from, to] = [placeOf(cannibal), placeOf(victim)];
    if (to < 0 || from <= to) continue;
    const link = links.get(`${from} ${to}`) ?? { from, to, food: 0, deaths: 0 };
    link.food += (ofFood * cohorts[cannibal].number) / shoals[from].number;
    link.deaths += (ofVictims * cohorts[victim].cannibalism / 100) * cohorts[victim].number / shoals[to].number;
    links.set(`${from} ${to}`, link);
  }
  const weight = (/** @type {{ food: number, deaths: number }} */ { food, deaths }) => Math.max(food, deaths);
  return [...links.values()].filter((link) => weight(link) >= LEAST_MEAL).sort((a, b) => weight(b) - weight(a))
    .slice(0, MOST_ARROWS);
}

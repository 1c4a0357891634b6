// @ts-check
// A run as the browser holds it: the traces and frames of the chunks that have come so far.

const ROW_TABLES = ["cohorts", "curves", "bins", "meals"];

/**
 * Two values of one shape, with their typed arrays joined end to end.
 * @type {(first: Data, second: Data) => Data}
 */
function join(first, second) {
  if (first?.BYTES_PER_ELEMENT) {
    const both = Reflect.construct(first.constructor, [first.length + second.length]);
    both.set(first);
    both.set(second, first.length);
    return both;
  }
  if (Array.isArray(first)) return first.map((inner, i) => join(inner, second[i]));
  if (first === null || typeof first !== "object") return first;
  return Object.fromEntries(Object.entries(first).map(([key, inner]) => [key, join(inner, second[key])]));
}

/** The traces and frames for a span of time. */
export class View {
  /** @type {Record<string, number[]>} */
  offsets = {};
  /** @type {Record<string, Interval>} */
  #extents = {};

  /**
   * @param {Data} content
   * @param {number} start
   * @param {number} end
   */
  constructor(content, start, end) {
    this.content = content;
    this.start = start;
    this.end = end;
    /** @type {Record<string, Data[]>} for each figure over time */
    this.traces = content.traces;
    /** @type {Record<string, Record<string, number[]>>} */
    this.tables = content.tables;
    this.times = this.tables.frames.time;
    for (const name of ROW_TABLES) {
      const offsets = [0];
      for (const count of this.tables.frames[name]) offsets.push(offsets[offsets.length - 1] + count);
      this.offsets[name] = offsets;
    }
    const { number, length, kind } = this.tables.cohorts;
    this.longestFish = length.reduce((most, each, row) => (number[row] >= 1 && each > most ? each : most), 0);
    this.hasGiants = kind.some((each, row) => each === 2 && number[row] >= 1);
  }

  /** @param {number} time */
  nearestFrame(time) {
    let [low, high] = [0, this.times.length - 1];
    while (high - low > 1) {
      const middle = (low + high) >> 1;
      if (this.times[middle] <= time) low = middle;
      else high = middle;
    }
    return time - this.times[low] <= this.times[high] - time ? low : high;
  }

  /** @type {(time: number) => Frame} */
  frameAt(time) {
    const index = this.nearestFrame(time);
    const rows = (/** @type {string} */ name) => {
      const columns = Object.entries(this.tables[name]);
      const [first, last] = this.offsets[name].slice(index, index + 2);
      return Array.from(
        { length: last - first },
        (_, i) => Object.fromEntries(columns.map(([column, values]) => [column, values[first + i]])),
      );
    };
    const foods = Object.fromEntries(Object.entries(this.tables.foods).map(([name, levels]) => [name, levels[index]]));
    const [cohorts, curves, bins, meals] = ROW_TABLES.map(rows);
    return { time: this.times[index], foods, cohorts, curves, bins, meals };
  }

  /** @type {(born: number, column: string) => { x: number[], y: number[] }} one cohort through all the frames */
  life(born, column) {
    const { curves } = this.tables;
    const [x, y] = /** @type {number[][]} */ ([[], []]);
    this.times.forEach((time, frame) => {
      for (let row = this.offsets.curves[frame]; row < this.offsets.curves[frame + 1]; row++) {
        if (curves.born[row] !== born) continue;
        x.push(time);
        y.push(curves[column][row]);
      }
    });
    return { x, y };
  }

  /** @param {string} column of the histogram, whose least and greatest value are wanted */
  extent(column) {
    return this.#extents[column] ??= this.tables.bins[column].reduce(
      ([low, high], value) => [Math.min(low, value), Math.max(high, value)],
      /** @type {Interval} */ ([Infinity, 0]),
    );
  }
}

/** It gives a subclass all the fields of a `Setup`. */
const WithSetup = /** @type {new (setup: Setup) => Setup} */ (class {
  /** @param {Setup} setup */
  constructor(setup) {
    Object.assign(this, setup);
  }
});

export class Run extends WithSetup {
  chunks = 0;
  /** @type {View | null} none on a page that needs only the scenario */
  overview = null;
  /** @type {View | null} */
  detail = null;
  /** @type {Data | null} */
  summary = null;
  /** @type {Data} Dash's `components`, and the link of the `pinned` run that they speak of */
  headline = {};
  /** @type {Record<string, Data[]>} of the figures that were not in view when the run came */
  otherTraces = {};
  failed = false;

  /** @param {Data} answer */
  add(answer) {
    this.overview = new View(this.overview ? join(this.overview.content, answer.view) : answer.view, 0, answer.end);
    this.summary = answer.summary;
    this.headline = answer.headline;
    this.chunks += 1;
  }

  /** @param {Data} answer */
  addDetail(answer) {
    this.detail = new View(answer.view, answer.start, answer.end);
  }

  /** @param {Interval | null} range the finest view that covers it is wanted */
  view(range) {
    const { detail, overview } = this;
    if (!overview) throw new Error("The run has not begun.");
    const isCovered = range && detail && detail.start <= range[0] &&
      Math.min(range[1], this.scenario.duration) <= detail.end;
    return isCovered ? detail : overview;
  }

  /** @type {(figure: string, range: Interval | null) => Data[] | undefined} the finest that have come */
  traces(figure, range) {
    return this.view(range).traces[figure] ?? this.view(null).traces[figure] ?? this.otherTraces[figure];
  }

  /** @param {number} time whose part of the schedule is wanted */
  spanAt(time) {
    return this.spans.findLast((span) => span.from <= time) ?? this.spans[0];
  }

  /** @param {number} time */
  atTime(time) {
    return `${this.timeUnit === "day" ? "on" : "in"} ${this.timeLabel(time)}`;
  }

  /** @param {number} time */
  timeLabel(time) {
    const whole = Math.floor(time + 1e-9);
    const label = `${this.timeUnit} ${whole.toLocaleString("en")}`;
    return this.ratesPerUnit > 1 ? `${label}, day ${Math.round((time - whole) * this.ratesPerUnit) + 1}` : label;
  }
}

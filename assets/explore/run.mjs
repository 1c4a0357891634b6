// A run as the browser holds it: the traces and frames of the chunks that have come so far.

import { decode } from "../shell/server.mjs";

const ROW_TABLES = ["cohorts", "curves", "bins", "meals"];

/** Two values of one shape, with their typed arrays joined end to end. */
function join(first, second) {
  if (ArrayBuffer.isView(first)) {
    const both = new first.constructor(first.length + second.length);
    both.set(first);
    both.set(second, first.length);
    return both;
  }
  if (Array.isArray(first)) return first.map((inner, i) => join(inner, second[i]));
  if (first === null || typeof first !== "object") return first;
  return Object.fromEntries(Object.entries(first).map(([key, inner]) => [key, join(inner, second[key])]));
}

/** The traces and frames for a span of time. */
class View {
  constructor(content, start, end) {
    Object.assign(this, { content, start, end, series: content.series, growth: content.growth });
    this.tables = content.tables;
    this.times = this.tables.frames.time;
    this.offsets = {};
    for (const name of ROW_TABLES) {
      const offsets = [0];
      for (const count of this.tables.frames[name]) offsets.push(offsets.at(-1) + count);
      this.offsets[name] = offsets;
    }
  }

  nearestFrame(time) {
    let [low, high] = [0, this.times.length - 1];
    while (high - low > 1) {
      const middle = (low + high) >> 1;
      if (this.times[middle] <= time) low = middle;
      else high = middle;
    }
    return time - this.times[low] <= this.times[high] - time ? low : high;
  }

  frameAt(time) {
    const index = this.nearestFrame(time);
    const rows = (name) => {
      const columns = Object.entries(this.tables[name]);
      const [first, last] = this.offsets[name].slice(index, index + 2);
      return Array.from({ length: last - first }, (_, i) =>
        Object.fromEntries(columns.map(([column, values]) => [column, values[first + i]])),
      );
    };
    const resource = this.tables.frames.resource[index];
    return { time: this.times[index], resource, ...Object.fromEntries(ROW_TABLES.map((name) => [name, rows(name)])) };
  }

  /** One cohort through all the frames. */
  life(born) {
    const { curves } = this.tables;
    const life = { time: [], number: [], length: [] };
    this.times.forEach((time, frame) => {
      for (let row = this.offsets.curves[frame]; row < this.offsets.curves[frame + 1]; row++) {
        if (curves.born[row] !== born) continue;
        life.time.push(time);
        life.number.push(curves.number[row]);
        life.length.push(curves.length[row]);
      }
    });
    return life;
  }

  /** The least and greatest value in a column of the histogram. */
  extent(column) {
    this.extents ??= {};
    this.extents[column] ??= this.tables.bins[column].reduce(
      ([low, high], value) => [Math.min(low, value), Math.max(high, value)],
      [Infinity, 0],
    );
    return this.extents[column];
  }
}

export class Run {
  chunks = 0;
  overview = null;
  detail = null;
  summary = null;
  failed = false;

  constructor(setup) {
    Object.assign(this, setup);
  }

  add(answer) {
    const content = decode(answer.view);
    this.overview = new View(this.overview ? join(this.overview.content, content) : content, 0, answer.end);
    this.summary = answer.summary ?? null;
    this.chunks += 1;
  }

  addDetail(answer) {
    this.detail = new View(decode(answer.view), answer.start, answer.end);
  }

  /** The finest view that covers a range of time. */
  view(range) {
    const { detail } = this;
    const end = range && Math.min(range[1], this.scenario.duration);
    return range && detail && detail.start <= range[0] && end <= detail.end ? detail : this.overview;
  }

  timeLabel(time) {
    const whole = Math.floor(time + 1e-9);
    const label = `${this.timeUnit} ${whole.toLocaleString("en")}`;
    return this.ratesPerUnit > 1 ? `${label}, day ${Math.round((time - whole) * this.ratesPerUnit) + 1}` : label;
  }
}

// What the scripts get from Dash, Plotly and the server.

/** Plain data that is built in Python, such as a part of a Plotly figure. */
// deno-lint-ignore no-explicit-any
type Data = Record<string, any>;
type Interval = [number, number];
type InputId = { role: string; name: string };

interface Plot extends HTMLElement {
  data: Data[];
  layout: Data;
  on(event: string, handle: (details: Data) => void): void;
  removeAllListeners(event: string): void;
}

type Row = Record<string, number>;

/** One moment of a run. */
interface Frame {
  time: number;
  foods: Row;
  cohorts: Row[];
  curves: Row[];
  bins: Row[];
  meals: Row[];
}

/** All that Explore's panels draw from, apart from the frame at the cursor. */
interface Look {
  run: import("./explore/run.mjs").Run;
  pinned: import("./explore/run.mjs").Run | null;
  range: Interval | null;
  chosen: number | null;
  pointer: Data | null;
  views: Data;
  sizes: Record<string, { width: number; height: number }>;
}

interface Panel {
  id: string;
  frame: HTMLElement;
  drawRun?(look: Look): void;
  drawFrame(look: Look, frame: Frame, secondsPlayed: number): void;
}

/** A scenario as `to_document` spells it. */
interface Scenario {
  model: string;
  preset: string;
  changes?: Data[];
  duration: number;
  seed: number;
  start: string | Data;
  parameters: Record<string, number | string>;
}

interface Slider {
  low: number;
  high: number;
  log: boolean;
  optional: boolean;
  canBeZero: boolean;
  step: number;
  scale: number;
  suffix: string;
}

/** From app/pages/explore/setup.py. */
interface Setup {
  link: string;
  scenario: Scenario;
  preset: { name: string; choice: string; title: string; inWords: string; story: string; scenario: Scenario };
  version: string;
  model: { key: string; choice: string; suits: string };
  timeUnit: string;
  rateUnit: string;
  ratesPerUnit: number;
  lacks: string[];
  grouped: boolean;
  starvationLabel: string;
  ownWindow: { reach: number[]; points: number[][] } | null;
  seasonDays: number;
  spans: { from: number; landmarks: Data[]; window: Interval | null }[];
  parameters: Record<string, Slider>;
  figures: {
    overTime: Record<string, Data>;
    histogram: Data;
    picture: Data;
    windowShade: string;
    templates: Record<string, Data>;
  };
}

declare const Plotly: {
  react(plot: HTMLElement, data: Data[], layout: Data, config: Data): Promise<unknown>;
  toImage(figure: Data, options: Data): Promise<string>;
};

declare const dash_clientside: {
  set_props(id: string | object, props: Data): void;
  callback_context: Data;
};

declare const dash_component_api: { getLayout(id: string): Data };

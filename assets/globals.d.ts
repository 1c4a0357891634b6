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

/** A scenario as `to_document` spells it. */
interface Scenario {
  model: string;
  preset: string;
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
}

/** From app/pages/explore/setup.py. */
interface Setup {
  link: string;
  scenario: Scenario;
  preset: { name: string; choice: string; title: string; story: string; scenario: Scenario };
  model: { key: string; choice: string; suits: string };
  timeUnit: string;
  rateUnit: string;
  ratesPerUnit: number;
  lacks: string[];
  grouped: boolean;
  starvationLabel: string;
  notes: Record<string, string>;
  parameters: Record<string, Slider>;
  figures: { overTime: Record<string, Data>; histogram: Data; templates: Record<string, Data> };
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

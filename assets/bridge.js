// @ts-check
// Hands Dash's clientside callbacks to the page's modules, which a plain script can reach only by import().
(() => {
  const here = /** @type {HTMLScriptElement} */ (document.currentScript).src;
  /** @type {Promise<typeof import("./shell/page.mjs")>} */
  const page = import(new URL("shell/page.mjs", here).href);

  const MOST_FORMS = 12;
  /** @type {(fields: Data[]) => Data} a form's values, by their names without the form's */
  const formOf = (fields) => Object.fromEntries(fields.map(({ id, value }) => [id.replace(/^\w+-/, ""), value]));

  const perchlab = {
    /** @param {Data} shown */
    mounted(shown) {
      const [inputs] = dash_clientside.callback_context.states_list;
      page.then((module) => module.mounted(shown, inputs));
    },
    changed() {
      const inputs = dash_clientside.callback_context.inputs_list.flat();
      page.then((module) => module.inputsReported(inputs));
    },
    ordered() {
      const { triggered } = dash_clientside.callback_context;
      page.then((module) => module.obey(triggered));
    },
    /** @type {(figure: Data, theme: string | undefined, scale: number, templates: Data) => Promise<Data>} */
    async themed({ data, layout, waitMs }, theme, _scale, templates) {
      if (waitMs) await new Promise((resolve) => setTimeout(resolve, waitMs));
      const figure = { data, layout: { ...layout, template: templates[theme ?? "light"] } };
      return (await page).enlarged(structuredClone(figure));
    },
    nothing: () => "",
    keepSurveyChoices() {
      dash_clientside.set_props("kept", { data: formOf(dash_clientside.callback_context.inputs_list) });
    },
    keepFitForm() {
      const { inputs_list: [lake, ...fields], states_list: [forms] } = dash_clientside.callback_context;
      const others = Object.entries(forms.value ?? {}).filter(([key]) => key !== lake.value).slice(-MOST_FORMS);
      dash_clientside.set_props("kept-forms", { data: Object.fromEntries([...others, [lake.value, formOf(fields)]]) });
    },
    /** @type {(written: string, place: Data, work: Data) => void} */
    written(written, { lesson }, work) {
      const lessons = { ...work?.lessons, [lesson]: { ...work?.lessons?.[lesson], written } };
      dash_clientside.set_props("work", { data: { ...work, lessons } });
    },
  };
  Object.assign(window, { dash_clientside: Object.assign(Reflect.get(window, "dash_clientside") ?? {}, { perchlab }) });

  for (const name of ["localStorage", "sessionStorage"]) {
    try {
      Reflect.get(window, name).length;
    } catch {
      // With storage switched off, a dcc.Store would take the page down with it.
      const items = new Map();
      const getItem = (/** @type {string} */ key) => items.get(key) ?? null;
      const value = { getItem, setItem: items.set.bind(items), removeItem: items.delete.bind(items) };
      Object.defineProperty(window, name, { value });
    }
  }
})();

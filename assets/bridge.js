// @ts-check
// Hands Dash's clientside callbacks to the page's modules, which a plain script can reach only by import().
(() => {
  const here = /** @type {HTMLScriptElement} */ (document.currentScript).src;
  /** @type {Promise<typeof import("./shell/page.mjs")>} */
  const page = import(new URL("shell/page.mjs", here).href);

  const MOST_FORMS = 12;
  /** @type {(fields: Data[]) => Data} a form's values, by their names without the form's */
  const formOf = (fields) => Object.fromEntries(fields.map(({ id, value }) => [id.replace(/^\w+-/, ""), value]));

  /** @type {(lesson: string, known: Data | null, change: (own: Data) => Data) => void} */
  function keepWork(lesson, known, change) {
    const work = JSON.parse(localStorage.getItem("work") ?? "null") ?? known; // which another tab may have added to
    const own = work?.lessons?.[lesson] ?? {};
    dash_clientside.set_props("work", {
      data: { format: 1, ...work, lessons: { ...work?.lessons, [lesson]: { ...own, ...change(own) } } },
    });
  }

  // An answer that is written in another tab replaces the older one in this.
  addEventListener("storage", ({ key, newValue }) => {
    const lesson = /** @type {HTMLElement | null} */ (document.querySelector("[data-lesson]"))?.dataset.lesson;
    const written = key === "work" && lesson && (JSON.parse(newValue ?? "null")?.lessons?.[lesson]?.written ?? "");
    if (typeof written === "string") dash_clientside.set_props("step-written", { value: written });
  });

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
      const { inputs_list: [{ value: lake }, ...fields], states_list: [forms] } = dash_clientside.callback_context;
      const form = formOf(fields);
      const others = Object.entries(forms.value ?? {}).filter(([key]) => key !== lake.key && key !== lake.replaces);
      const isEdited = Object.keys(form).some((name) => form[name] !== lake.asFitted[name]);
      const data = Object.fromEntries([...others.slice(-MOST_FORMS), ...(isEdited ? [[lake.key, form]] : [])]);
      dash_clientside.set_props("kept-forms", { data });
    },
    /** @type {(written: string, place: Data, work: Data) => void} */
    written(written, { lesson }, work) {
      const own = JSON.parse(localStorage.getItem("work") ?? "null")?.lessons?.[lesson];
      if (written !== (own?.written ?? "")) keepWork(lesson, work, () => ({ written }));
    },
    /** @type {(done: Data, work: Data) => void} */
    stepDone({ lesson, step, work: own }, work) {
      keepWork(lesson, work, ({ steps }) => ({ steps: { ...steps, [step]: own } }));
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

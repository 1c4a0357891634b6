// Hands Dash's clientside callbacks to the page's modules, which a plain script can reach only by import().
(() => {
  const page = import(new URL("shell/page.mjs", document.currentScript.src));
  const context = () => window.dash_clientside.callback_context;
  window.dash_clientside = window.dash_clientside || {};
  window.dash_clientside.perchlab = {
    mounted(model) {
      const [inputs] = context().states_list;
      page.then((module) => module.mounted(model, inputs));
    },
    changed() {
      const [inputs] = context().inputs_list;
      page.then((module) => module.inputsReported(inputs));
    },
  };
})();

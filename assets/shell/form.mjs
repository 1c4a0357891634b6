// Plain labelled inputs whose values are read and written by name.

import { spell } from "./controls.mjs";
import { element, explained } from "./dom.mjs";

export class Form {
  #inputs = {};
  #beingTyped = null; // an answer that arrives must not overwrite it

  /** `onChange` gets the name of each field that the user changes. */
  constructor(onChange) {
    this.onChange = onChange;
  }

  /** `spoken` names the field in full where its label alone would not. */
  text(name, label, { after = null, ...more } = {}) {
    return this.#field(name, label, element("input", { type: "text", autocomplete: "off" }), more, after);
  }

  check(name, label, more = {}) {
    return this.#field(name, null, element("input", { type: "checkbox" }), { spoken: label, ...more }, label);
  }

  select(name, label, options = [], more = {}) {
    const field = this.#field(name, label, element("select"), more, null);
    this.setOptions(name, options);
    return field;
  }

  /** `options` are pairs of value and label. The choice stays if it is still among them. */
  setOptions(name, options) {
    const select = this.#inputs[name];
    const chosen = select.value;
    select.replaceChildren(...options.map(([value, label]) => element("option", { value }, label)));
    if (options.some(([value]) => String(value) === chosen)) select.value = chosen;
  }

  get values() {
    return Object.fromEntries(Object.entries(this.#inputs).map(([name, input]) => [name, input.type === "checkbox" ? input.checked : input.value]));
  }

  set values(values) {
    for (const [name, value] of Object.entries(values)) {
      const input = Object.hasOwn(this.#inputs, name) && this.#inputs[name];
      if (input?.type === "checkbox") input.checked = String(value) === "true";
      else if (input && input !== this.#beingTyped) input.value = spell(value);
    }
  }

  #field(name, label, input, { spoken = label, help }, after) {
    this.#inputs[name] = Object.assign(input, { name, ariaLabel: spoken });
    input.addEventListener("input", () => input.type === "text" && (this.#beingTyped = input));
    input.addEventListener("blur", () => input === this.#beingTyped && (this.#beingTyped = null));
    input.addEventListener("change", () => {
      if (input === this.#beingTyped) this.#beingTyped = null;
      this.onChange(name);
    });
    return element("label", { class: "field" }, help ? explained(label, help) : label && element("span", {}, label), input, after);
  }
}

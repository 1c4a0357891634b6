// The Dash inputs. Dash reports the values that we set as well as the user's, so remember which is which.

const known = new Map();
const keyOf = ({ role, name }) => `${role}/${name}`;

export function setInput(role, name, value) {
  const id = { role, name };
  if (known.get(keyOf(id)) === value) return;
  known.set(keyOf(id), value);
  window.dash_clientside.set_props(id, { value });
}

/** The inputs that the user has changed. One seen for the first time has only just been put on the page. */
export function userChanges(inputs) {
  return inputs.flatMap(({ id, value }) => {
    const changed = known.has(keyOf(id)) && known.get(keyOf(id)) !== value;
    known.set(keyOf(id), value);
    return changed ? [{ ...id, value }] : [];
  });
}

/** Take the inputs on the page as they stand, after Dash has replaced some of them. */
export function resetInputs(inputs) {
  known.clear();
  userChanges(inputs);
}

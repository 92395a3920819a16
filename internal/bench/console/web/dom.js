// The only ways in which the page is written to. None of them parses markup.

export const byId = id => document.getElementById(id);

export function element(tag, properties = {}, ...children) {
  const made = Object.assign(document.createElement(tag), properties);
  made.append(...children);
  return made;
}

export function shape(tag, attributes, ...children) {
  const made = document.createElementNS('http://www.w3.org/2000/svg', tag);
  for (const [name, value] of Object.entries(attributes)) made.setAttribute(name, value);
  made.append(...children);
  return made;
}

// setText leaves text that is right alone, so that it can be selected.
export function setText(target, text, tone = '') {
  if (target.textContent !== text) target.textContent = text;
  target.dataset.tone = tone;
}

let shown = new WeakMap();

// redraw has all drawn anew, and so undoes a choice that was not taken.
export function redraw() {
  shown = new WeakMap();
}

// changed reports whether a target has yet to be drawn from these data.
export function changed(target, data) {
  const key = JSON.stringify(data);
  if (shown.get(target) === key) return false;
  shown.set(target, key);
  return true;
}

// setValue follows changes at the server, and does not fight the user's hand.
export function setValue(control, value) {
  if (changed(control, value)) control[control.type === 'checkbox' ? 'checked' : 'value'] = value;
}

export function setOptions(select, names) {
  if (select.length === 0) select.append(...names.map(name => new Option(name)));
}

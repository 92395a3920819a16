// The timeline as a list.

import { byId, element } from './dom.js';

const MOST_ROWS = 1000; // of polling, and of the rest
const REPEAT_MS = 800; // within which the same modem message again is only counted
const log = byId('log');
const rows = { polling: [], other: [] };
const toEnd = () => { log.scrollTop = log.scrollHeight; };
new ResizeObserver(toEnd).observe(log);

for (const kind of ['wire', 'polling']) {
  const box = byId(`show-${kind}`);
  const apply = () => {
    log.classList.toggle(`with-${kind}`, box.checked);
    if (kind === 'wire') byId('show-polling').disabled = !box.checked;
    toEnd();
  };
  box.addEventListener('change', apply);
  apply();
}

// onPick calls look with the time of each row that is clicked.
export function onPick(look) {
  log.addEventListener('click', event => {
    const row = event.target.closest('li');
    if (row) look(Number(row.dataset.at));
  });
}

export function extendLog({ lines, afresh }) {
  const atEnd = afresh || log.scrollHeight - log.scrollTop - log.clientHeight < 24;
  if (afresh) {
    log.replaceChildren();
    rows.polling = [];
    rows.other = [];
  }
  lines.forEach(add);
  if (atEnd && lines.length > 0) toEnd();
}

function add(line) {
  const kept = line.polling ? rows.polling : rows.other;
  const last = line.name === 'sends' && kept.findLast(row => row.dataset.name === 'sends');
  if (last && last.lastChild.textContent === line.text && line.at - last.dataset.latest < REPEAT_MS) {
    const { dataset } = last.lastChild;
    last.dataset.latest = line.at;
    dataset.repeats = Number(dataset.repeats ?? 1) + 1;
    return;
  }
  const row = element('li', { className: line.polling ? 'polling' : '' },
    element('time', {}, (line.at / 1000).toFixed(2)), element('b', {}, line.source), element('span', {}, line.text));
  Object.assign(row.dataset, { at: line.at, latest: line.at, source: line.source, name: line.name });
  log.append(row);
  if (kept.push(row) > MOST_ROWS) kept.shift().remove();
}

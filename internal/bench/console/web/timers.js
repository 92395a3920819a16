// The daemon's running timers.

import { byId, changed, element } from './dom.js';

// The daemon's other timers are its own housekeeping.
const TIMERS = {
  T1: 'cancel', T3: 'signal', T5: 'request', T7: 'transfer', T6: 'confirm', redial: '', T2: 'clear-down', T9: 'call-back', T10: 'network',
};

export function showTimers(running = {}) {
  const list = byId('timers');
  const rows = Object.entries(TIMERS).filter(([name]) => name in running).map(([name, purpose]) => [name, purpose, left(running[name])]);
  if (changed(list, rows)) {
    list.replaceChildren(...rows.map(([name, purpose, time]) => element('li', {}, element('b', {}, name), ` ${purpose} `, element('b', {}, time))));
  }
}

function left(seconds) {
  return seconds < 60 ? `${seconds.toFixed(1)} s` : `${Math.ceil(seconds / 60)} min`;
}

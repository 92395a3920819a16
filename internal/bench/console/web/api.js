// Talks to the bench, and shows what goes wrong.

import { byId, redraw } from './dom.js';

const POLL_MS = 100, RETRY_MS = 1000, PATIENCE_MS = 5000, ERROR_MS = 6000;

// watch calls show with each scene, or with null while the bench is away.
export async function watch(show) {
  for (let run = '', after = 0; ;) {
    const scene = await fetch(`api/scene?run=${run}&after=${after}`, { signal: AbortSignal.timeout(PATIENCE_MS) })
      .then(response => response.json()).catch(() => null);
    byId('offline').hidden = scene !== null;
    if (scene) {
      scene.news.afresh = scene.news.run !== run;
      ({ run, serial: after } = scene.news);
    }
    show(scene);
    await new Promise(resolve => setTimeout(resolve, scene ? POLL_MS : RETRY_MS));
  }
}

let errorTimer;

// act reports whether the action was done.
export async function act(name, fields = {}) {
  const request = { method: 'POST', headers: { 'Content-Type': 'application/json' }, body: JSON.stringify({ name, ...fields }) };
  const problem = await fetch('api/action', request)
    .then(response => response.ok ? '' : response.text(), () => 'the bench is not answering');
  const error = byId('error');
  error.textContent = `Not done: ${problem}`;
  error.hidden = !problem;
  clearTimeout(errorTimer);
  errorTimer = setTimeout(() => { error.hidden = true; }, ERROR_MS);
  if (problem) redraw();
  return !problem;
}

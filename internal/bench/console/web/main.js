// Hands each scene to the panels, and enables the controls that apply.

import { act, watch } from './api.js';
import { showDesk } from './desk.js';
import { showHeader } from './header.js';
import { showNetwork } from './network.js';
import { showTimeline } from './timeline.js';
import { showVehicle } from './vehicle.js';

for (const button of document.querySelectorAll('[data-action]')) {
  button.addEventListener('click', () => act(button.dataset.action));
}

function enable(can) {
  for (const control of document.querySelectorAll('[data-action], [data-needs]')) {
    control.disabled = !can[control.dataset.action ?? control.dataset.needs];
  }
}

enable({});
watch(scene => {
  if (scene) {
    document.body.classList.toggle('desk-only', !scene.vehicle);
    showHeader(scene);
    if (scene.vehicle) {
      showVehicle(scene);
      showNetwork(scene);
    }
    showDesk(scene);
    showTimeline(scene);
  }
  enable(scene?.can ?? {});
});

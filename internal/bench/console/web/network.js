// The network's panel.

import { act } from './api.js';
import { byId, setOptions, setText, setValue } from './dom.js';

const codec = byId('codec'), roundTrip = byId('round-trip'), loss = byId('loss');
codec.addEventListener('change', () => act('codec', { codec: codec.value }));
for (const slider of [roundTrip, loss]) {
  slider.addEventListener('change', () => act('quality', { round_trip_ms: roundTrip.valueAsNumber, loss_percent: loss.valueAsNumber }));
}

export function showNetwork({ network }) {
  setText(byId('registration'), ...(network.registered ? ['Registered', 'good'] : [network.sim ? 'No service' : 'No SIM', 'bad']));
  setOptions(codec, network.codecs);
  setValue(codec, network.codec);
  setValue(roundTrip, network.round_trip_ms);
  setValue(loss, network.loss_percent);
  setText(byId('round-trip-value'), `${roundTrip.value} ms`);
  setText(byId('loss-value'), `${loss.value}%`);
  offer(byId('sim'), ...(network.sim ? ['remove-sim', 'Remove the SIM'] : ['insert-sim', 'Put the SIM back']));
  offer(byId('ip'), ...(network.ip_down ? ['restore-ip', 'Restore the IP path'] : ['cut-ip', 'Cut the IP path']));
}

function offer(button, action, label) {
  button.dataset.action = action;
  setText(button, label);
}

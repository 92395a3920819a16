// The vehicle's panel.

import { act } from './api.js';
import { chatPanel } from './chat.js';
import { byId, setText, setValue } from './dom.js';

const STATES = {
  'cancel-window': 'About to call', 'waiting-for-bearer': 'Waiting for a network', 'taking-over': 'Taking over a call',
  'redial-wait': 'Waiting to redial', 'connecting': 'Dialling', 'awaiting-request': 'Waiting to be asked',
  'sending-msd': 'Sending the MSD', 'awaiting-ack': 'Awaiting confirmation',
};
const SOUNDS = {
  silence: ['silence'], operator: ['the operator', 'good'], prompt: ['a progress tone', 'busy'],
  modem: ['the modem', 'bad'], occupant: ['their own echo', 'bad'],
};
const MEDIA = { text: 'a text chat', message: 'messages', file: 'a file', video: 'video' };

const showChat = chatPanel(byId('cabin-chat'));
const ignition = byId('ignition');
ignition.addEventListener('change', () => act(ignition.checked ? 'ignition-on' : 'ignition-off'));

let waiting; // the medium that needs consent
for (const answer of ['allow', 'deny']) byId(answer).addEventListener('click', () => act(answer, { medium: waiting }));

export function showVehicle({ vehicle, setup, desk, can, news }) {
  const { unit } = vehicle, external = Boolean(setup.config_file);
  setText(byId('unit-state'), ...state(unit));
  setText(byId('hears'), ...SOUNDS[vehicle.hears]);
  setText(byId('fix'), fix(unit));
  setText(byId('faults'), remarks(vehicle, setup));
  byId('status-lamp').dataset.look = vehicle.status_lamp;
  byId('fault-lamp').dataset.look = vehicle.fault_lamp;
  byId('lamps').classList.toggle('unwired', external);
  byId('lamps').title = external ? 'An external daemon has no simulated wiring' : `Status ${vehicle.status_lamp}, fault ${vehicle.fault_lamp}`;
  setValue(ignition, vehicle.ignition);
  ignition.dataset.needs = vehicle.ignition ? 'ignition-off' : 'ignition-on';

  waiting = Object.keys(MEDIA).find(medium => unit?.media?.[medium] === 'waiting');
  byId('consent').hidden = !waiting;
  setText(byId('consent-question'), `The PSAP offers ${MEDIA[waiting]}.`);
  showChat(news.cabin_chat, unit?.media?.text, can['vehicle-chat'], desk);
}

function state(unit) {
  if (!unit) return ['No daemon', 'bad'];
  if (unit.state === 'idle') return unit.ready ? ['Ready to call', 'good'] : ['Not ready', 'bad'];
  return unit.state === 'talking' ? ['Speech is open', 'good'] : [STATES[unit.state] ?? unit.state, 'busy'];
}

function fix(unit) {
  if (!unit?.position_known) return 'none yet';
  return unit.position_trusted ? 'trusted' : 'not trusted';
}

function remarks({ unit, foreign }, setup) {
  if (!unit) return setup.config_file && `Start it with:\necalld --config ${setup.config_file}`;
  if (foreign) return 'This daemon has another configuration, and perhaps a real module, so the console only watches it.';
  return unit.self_test.filter(check => check.fault).map(check => `Fault, ${check.part}: ${check.fault}`).join('\n');
}

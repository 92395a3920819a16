// The PSAP's panel.

import { act } from './api.js';
import { chatPanel } from './chat.js';
import { byId, changed, element, setText, setValue } from './dom.js';
import { drawPlot } from './plot.js';

const showChat = chatPanel(byId('desk-chat'));
const manner = byId('manner'), answer = byId('answer');
manner.addEventListener('change', () => act('manner', { manner: manner.value }));
answer.addEventListener('change', () => act('answer', { answer: answer.value }));

const panel = byId('msd');
panel.addEventListener('animationend', () => panel.classList.remove('fresh'));

export function showDesk({ desk, vehicle, can, news }) {
  setText(byId('desk-state'), ...state(desk));
  setValue(manner, desk.manner);
  setValue(answer, desk.answer);
  answer.parentElement.hidden = !desk.answer;
  byId('desk').classList.toggle('with-sip', Boolean(desk.answer));
  setText(byId('no-msd'), advice(desk, vehicle));
  if (changed(panel, news.msd)) showMSD(news.msd, !news.afresh);
  showChat(news.desk_chat, desk.text, can['desk-chat'], desk);
}

function state({ calling, answered, bearer }) {
  if (answered) return [bearer === 'ims' ? 'In a SIP call' : 'In a cellular call', 'good'];
  return calling ? ['Ringing', 'busy'] : ['No call'];
}

function advice(desk, vehicle) {
  if (desk.calling) return 'No MSD has come in this call.';
  return `${vehicle ? 'Press Crash or SOS to start an eCall.' : 'Have the unit call this PSAP.'} The vehicle's Minimum Set of Data (MSD) will appear here.`;
}

function showMSD(msd, justCome) {
  byId('no-msd').hidden = Boolean(msd);
  byId('msd-rows').hidden = !msd;
  byId('msd-rows').replaceChildren(...(msd?.rows ?? []).flatMap(row => [element('dt', {}, row.label), element('dd', {}, row.value)]));
  panel.classList.toggle('fresh', Boolean(msd) && justCome);
  drawPlot(byId('plot'), msd?.plot);
}

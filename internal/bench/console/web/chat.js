// One end's text chat.

import { act } from './api.js';
import { changed, element, setText } from './dom.js';

const STANDING = { offered: 'Waiting for the other end to agree.', rejected: 'Not accepted so far.', dropped: 'The text chat was dropped.' };

// chatPanel returns the function that keeps the panel up to date.
export function chatPanel(panel) {
  const [list, note, start, form] = ['ol', '.note', '[data-action]', 'form'].map(selector => panel.querySelector(selector));
  const input = form.querySelector('input');
  form.addEventListener('submit', async event => {
    event.preventDefault();
    const text = input.value;
    if (text.trim() && await act(form.dataset.text, { text }) && input.value === text) input.value = '';
  });

  return (remarks, state, canStart, desk) => {
    const overSIP = desk.answered && desk.bearer === 'ims';
    start.hidden = !canStart;
    form.hidden = Boolean(canStart);
    setText(note, overSIP ? STANDING[state] ?? '' : 'Text chat needs a call over SIP.');
    note.hidden = !note.textContent || (!overSIP && remarks.length > 0);
    if (changed(list, remarks)) {
      list.replaceChildren(...remarks.map(remark => element('li', { className: remark.own ? 'own' : '' }, remark.text)));
      list.scrollTop = list.scrollHeight;
    }
  };
}

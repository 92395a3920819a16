// The timeline's panel: which stretch of time is in view, and the verdict on the 4 s.

import { byId, changed, setText } from './dom.js';
import { extendLog, onPick } from './log.js';
import { drawScope } from './scope.js';
import { Story, TARGET_MS } from './story.js';
import { showTimers } from './timers.js';

const WIDTH_MS = 16000, LEAD_MS = 600;
const canvas = document.querySelector('#scope canvas'), scrub = byId('scrub'), follow = byId('follow');

let story = new Story();
let chosen = null; // the left edge, if the user has moved it

scrub.addEventListener('input', () => { chosen = scrub.valueAsNumber; });
follow.addEventListener('click', () => { chosen = null; });
onPick(at => { chosen = Math.max(0, at - WIDTH_MS / 4); });

export function showTimeline({ news, now, vehicle, desk }) {
  if (news.afresh) [story, chosen] = [new Story(), null];
  story.read(news);
  extendLog(news);
  showTimers(vehicle?.unit?.timers);
  // A SIP call that was lost may be given up in the middle of the call that replaced it.
  const call = story.call && desk.calling ? { ...story.call, ended: undefined } : story.call;
  setText(byId('verdict'), ...verdict(call, now));

  const latest = latestStart(call, now), from = chosen ?? latest;
  Object.assign(scrub, { min: Math.min(story.marks[0]?.at - LEAD_MS || 0, latest), max: latest, value: from, disabled: !call });
  follow.disabled = chosen === null;
  const view = { from, to: from + WIDTH_MS, now: call ? Math.min(now, from + WIDTH_MS + 1) : 0, withUnit: Boolean(vehicle) };
  if (changed(canvas, [view, news.run, news.serial, canvas.clientWidth, canvas.clientHeight])) drawScope(canvas, story, view);
}

// latestStart keeps a call's beginning in view until the call outgrows the scope.
function latestStart(call, now) {
  return call ? Math.max(call.began - LEAD_MS, (call.ended ?? now) + LEAD_MS - WIDTH_MS) : 0;
}

function verdict(call, now) {
  if (!call || call.back) return [''];
  if (call.delivered) {
    const { seconds, withInvite } = call.delivered;
    if (withInvite) return ['MSD came with the INVITE', 'good'];
    if (!seconds) return ['MSD came by SIP, when asked for', 'busy'];
    return [`MSD ${seconds.toFixed(2)} s after the answer`, seconds * 1000 <= TARGET_MS ? 'good' : 'bad'];
  }
  if (!call.answered) return [''];
  if (call.ended) return ['No MSD', 'bad'];
  return [`No MSD yet: ${((now - call.answered) / 1000).toFixed(1)} s`, now - call.answered <= TARGET_MS ? 'busy' : 'bad'];
}

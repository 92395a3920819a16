// Reads the timeline's lines as marks and spans for the scope.

export const TARGET_MS = 4000; // from the answer to the MSD
const MESSAGE_MS = 400; // one of the PSAP's modem messages
const MOST = 2000, MOST_LEVELS = 15000;

const MARKS = {
  'vehicle crash': 'crash', 'vehicle button': 'button', 'network dial': 'call', 'network invite': 'INVITE', 'network ring': 'call-back',
  'network answer': 'answer', 'network picked-up': 'answer', 'network ended': 'end', 'psap msd': 'MSD', 'psap bad-msd': 'bad MSD',
};
// What the unit is doing from each of its events on; nothing if empty.
const PHASES = {
  'cancel-window': 'T1', 'waiting': 'waiting', 'dialling': 'dialling', 'answering': 'answering', 'connected': 'waiting to be asked',
  'msd-sending': 'sending the MSD', 'msd-received': 'awaiting confirmation', 'speech': 'speech', 'redialling': 'waiting to redial',
  'ended': '', 'idle': '', 'cancelled': '', 'detached': '',
};
const VOICES = { occupant: 'the occupants', operator: 'the operator' };
const MESSAGES = { start: 'START', nack: 'NACK', ack: 'ACK', hlack: 'HL-ACK' };

export class Story {
  marks = []; // {at, label}
  phases = []; // {from, to, label, speech}, as are the next two; to is Infinity while it lasts
  uplink = [];
  downlink = [];
  levels = [];
  deadlines = [];
  // The latest call: when it began, was answered and ended, and how it delivered its first MSD.
  call = null;

  read({ lines, levels }) {
    lines.forEach(line => this.#follow(line));
    this.levels = this.levels.concat(levels).slice(-MOST_LEVELS);
    for (const list of [this.marks, this.phases, this.uplink, this.downlink, this.deadlines]) list.splice(0, list.length - MOST);
  }

  #follow({ at, source, name, message, seconds, sound }) {
    const label = MARKS[`${source} ${name}`];
    if (label) {
      this.marks.push({ at, label });
      this.#followCall(at, name, seconds);
    }
    if (source === 'daemon' && name === 'triggered') this.#followCall(at, name);
    if (source === 'daemon' && name === 'cancelled' && this.call) this.call.ended = at;
    if (source === 'daemon' && name in PHASES) begin(this.phases, at, PHASES[name]);
    if (name === 'sends') this.#send(at, MESSAGES[message] ?? message);
    if (source === 'modem' && name === 'send') this.uplink.push({ from: at - 2 * MESSAGE_MS, to: at, label: 'SEND' });
    if (name === 'hears') voice(source === 'psap' ? this.uplink : this.downlink, at, VOICES[sound]);
    if (source === 'network' && name === 'ended') [this.uplink, this.downlink].forEach(spans => begin(spans, at, ''));
    if (source === 'modem' && name === 'sync') begin(this.uplink, at, 'MSD');
    if (['msd', 'bad-msd', 'lock-lost', 'undecoded', 'msd-failed'].includes(name) && !this.uplink.at(-1)?.speech) begin(this.uplink, at, '');
  }

  #followCall(at, name, seconds) {
    const opening = ['crash', 'button', 'triggered', 'dial', 'invite', 'ring'].includes(name);
    const replaces = ['dial', 'invite'].includes(name) && this.call?.answered;
    if (replaces || opening && (!this.call || this.call.ended)) this.call = { began: at, back: name === 'ring' };
    const { call } = this;
    if (!call) return;
    if (name === 'answer') {
      call.answered = at;
      if (!call.delivered) this.deadlines.push(at + TARGET_MS);
    }
    if (name === 'msd') call.delivered ??= { seconds: Number(seconds), withInvite: !call.answered };
    if (name === 'ended') call.ended = at;
  }

  #send(at, label) {
    const last = this.downlink.at(-1);
    if (last?.label === label && at - last.to < MESSAGE_MS) {
      last.to = at + MESSAGE_MS;
      return;
    }
    begin(this.downlink, at, label);
    this.downlink.at(-1).to = at + MESSAGE_MS;
  }
}

function begin(spans, at, label) {
  const last = spans.at(-1);
  if (last) last.to = Math.min(last.to, at);
  if (label) spans.push({ from: at, to: Infinity, label, speech: label === 'speech' || Object.values(VOICES).includes(label) });
}

// voice begins a speaker's span, or ends it on any other sound.
function voice(spans, at, speaker) {
  if (speaker || spans.at(-1)?.speech) begin(spans, at, speaker);
}

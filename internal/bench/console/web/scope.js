// Draws a story: marks, what the unit is doing, and each direction's messages over its waveform.

const GUTTER = 84, MARKS_HEIGHT = 24, BAND = 17, AXIS = 18, FRAME_MS = 20;
const INK = '#c5d0e0', FAINT = '#8493ab', GRID = '#1e293c', DARK = '#101826';
const DEADLINE_LABEL = 'answer + 4 s';
const UPLINK = '#5cc8ff', DOWNLINK = '#ffc35c', UNIT = '#a9b8d0', GOOD = '#4ade95', DEADLINE = '#ff7a70';

export function drawScope(canvas, story, view) {
  const { clientWidth: width, clientHeight: height } = canvas;
  Object.assign(canvas, { width: width * devicePixelRatio, height: height * devicePixelRatio });
  const pen = canvas.getContext('2d');
  pen.scale(devicePixelRatio, devicePixelRatio);
  Object.assign(pen, { font: `11px ${getComputedStyle(canvas).fontFamily}`, textBaseline: 'middle' });
  const scope = { pen, ...view, floor: height - AXIS, x: at => GUTTER + (at - view.from) * (width - GUTTER) / (view.to - view.from) };

  const top = MARKS_HEIGHT + (view.withUnit ? BAND + 6 : 0), lane = (scope.floor - top) / 2;
  if (view.withUnit) write(pen, 'Unit', 10, MARKS_HEIGHT + BAND / 2, INK);
  const lanes = [['Uplink', 'to the PSAP', UPLINK, story.uplink, 1], ['Downlink', 'to the unit', DOWNLINK, story.downlink, 3]];
  lanes.forEach(([name, where, colour], i) => {
    write(pen, name, 10, top + (i + 0.5) * lane, colour);
    write(pen, where, 10, top + (i + 0.5) * lane + 14, FAINT);
  });

  pen.beginPath();
  pen.rect(GUTTER, 0, width, height);
  pen.clip();
  drawAxis(scope);
  if (view.withUnit) drawSpans(scope, story.phases, MARKS_HEIGHT, UNIT);
  lanes.forEach(([, , colour, spans, column], i) => {
    drawWave(scope, story.levels, column, top + i * lane + BAND, lane - BAND, colour);
    drawSpans(scope, spans, top + i * lane, colour);
  });
  drawMarks(scope, story);
}

function write(pen, text, x, y, colour) {
  pen.fillStyle = colour;
  pen.fillText(text, x, y);
}

function bar(pen, colour, ...box) {
  pen.fillStyle = colour;
  pen.fillRect(...box);
}

function drawAxis({ pen, x, from, to, floor }) {
  for (let second = Math.max(0, Math.ceil(from / 1000)); second * 1000 < to; second++) {
    const at = Math.round(x(second * 1000));
    bar(pen, GRID, at, MARKS_HEIGHT, 1, floor - MARKS_HEIGHT + 4);
    if (second % 2 === 0) write(pen, `${second} s`, at + 3, floor + AXIS / 2, FAINT);
  }
}

function drawSpans({ pen, x, from, to, now }, spans, top, colour) {
  for (const span of spans.filter(s => s.to > from && s.from < to)) {
    const left = Math.max(x(span.from), GUTTER), length = x(Math.min(span.to, now)) - left - 1;
    if (length < 1) continue;
    pen.fillStyle = span.speech ? GOOD : colour;
    pen.beginPath();
    pen.roundRect(left, top, length, BAND - 1, 3);
    pen.fill();
    const fits = text => pen.measureText(text).width + 4 <= length;
    write(pen, [span.label, span.label.replace('the ', '').split(' ')[0]].find(fits) ?? '', left + 3, top + BAND / 2, DARK);
  }
}

// Peaks are pale and the RMS solid, so the modem's pulses look unlike a voice.
function drawWave({ pen, x, from, to }, levels, column, top, height, colour) {
  const middle = top + height / 2, reach = level => Math.max(0.5, Math.min(1, level / 160) * (height / 2 - 2));
  bar(pen, GRID, GUTTER, middle, x(to), 1);
  for (const [offset, alpha] of [[0, 0.4], [1, 1]]) {
    pen.beginPath();
    levels.forEach((level, i) => {
      if (level[0] < from || level[0] > to + FRAME_MS) return;
      // Frames come unevenly, and that is no gap in the signal.
      const previous = levels[i - 1]?.[0], began = level[0] - previous < 25 * FRAME_MS ? previous : level[0] - FRAME_MS;
      const half = reach(level[column + offset]);
      pen.rect(x(began), middle - half, x(level[0]) - x(began), 2 * half);
    });
    Object.assign(pen, { fillStyle: colour, globalAlpha: alpha }).fill();
  }
}

function drawMarks({ pen, x, from, to, floor }, story) {
  const marks = [...story.marks, ...story.deadlines.map(at => ({ at, label: DEADLINE_LABEL }))]
    .filter(mark => mark.at >= from && mark.at <= to).sort((a, b) => a.at - b.at);
  let free = 0; // labels that would overlap move right
  for (const { at, label } of marks) {
    const colour = { [DEADLINE_LABEL]: DEADLINE, MSD: GOOD }[label] ?? INK, left = Math.round(x(at)) + 0.5;
    pen.setLineDash(label === DEADLINE_LABEL ? [5, 3] : []);
    Object.assign(pen, { strokeStyle: colour, globalAlpha: colour === INK ? 0.35 : 1 }).beginPath();
    pen.moveTo(left, MARKS_HEIGHT - 6);
    pen.lineTo(left, floor);
    pen.stroke();
    pen.globalAlpha = 1;
    const length = pen.measureText(label).width, start = Math.max(left - Math.min(length / 2, 16), free, GUTTER);
    write(pen, label, start, 11, colour);
    free = start + length + 6;
  }
}

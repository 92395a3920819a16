// The plot of the MSD's position, heading and recent locations, with north up.

import { shape } from './dom.js';

const RADIUS = 66;
const RANGES = [10, 20, 30, 40, 60, 80, 100, 150, 200, 300, 500, 1000, 2000, 5000]; // metres

export function drawPlot(svg, plot) {
  svg.replaceChildren(
    shape('path', { class: 'ring', d: 'M-500 0H500M0-500V500' }),
    ...[RADIUS, RADIUS / 2].map(r => shape('circle', { class: 'ring', r })),
    shape('text', { x: 4, y: 12 - RADIUS }, 'N'));
  if (!plot) {
    svg.append(shape('text', { 'y': -6, 'text-anchor': 'middle' }, 'No position'));
    return;
  }
  const farthest = Math.max(0, ...plot.recent.map(point => Math.hypot(...point)));
  const range = RANGES.find(metres => metres >= farthest) ?? farthest;
  const points = plot.recent.map(([east, north]) => [east * RADIUS / range, -north * RADIUS / range]);
  const here = plot.trusted ? 'here' : 'here doubted';
  svg.append(
    shape('text', { x: RADIUS + 3, y: -4 }, `${range} m`),
    shape('polyline', { class: 'track', points: [[0, 0], ...points].join(' ') }),
    ...points.map(([cx, cy]) => shape('circle', { class: 'earlier', cx, cy, r: 3.5 }, shape('title', {}, 'A recent location'))),
    plot.heading === null
      ? shape('circle', { class: here, r: 6 })
      : shape('path', { class: here, d: 'M0-14L9 9L0 4L-9 9Z', transform: `rotate(${plot.heading})` }));
}

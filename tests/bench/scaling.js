import { iterationMs, median, simulate, table } from './common.js';

const VIEWS = 90;
const FAN = { beam: 'fan', sourceOrigin: 1024, sourceDetector: 1024 };

export default async function scaling() {
  const scans = [
    ...[128, 256, 512, 1024, 2048].map((size) => simulate(size, VIEWS)),
    simulate(512, VIEWS, FAN),
  ];
  const times = scans.map(() => []);
  for (let round = 0; round < 3; round++) {
    for (const [i, scan] of scans.entries())
      times[i].push(await iterationMs(scan, scan.geometry.width > 256 ? 5 : 60));
  }
  const cost = (i) => (1e6 * median(times[i])) / (scans[i].geometry.width ** 2 * VIEWS);
  const rows = scans.map(({ geometry: { width, beam } }, i) => ({
    image: `${width}², ${beam}`,
    'iteration, ms': median(times[i]),
    'ns per pixel and view': cost(i),
    'against 512²': cost(i) / cost(2),
  }));
  table(`Scaling: ${VIEWS} views, one thread`, rows);
}

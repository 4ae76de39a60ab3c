// Preloaded into a simulator's process, it makes the simulator's clock and its GNSS reports run faster.
const factor = Number(process.env.BENCH_HURRY);
const now = performance.now.bind(performance);
const repeat = setInterval;
performance.now = () => factor * now();
// A client starts by waiting for a quiet socket, which so many reports would never leave it.
const SILENT_START_MS = 3000;
globalThis.setInterval = (job, periodMs) => repeat(() => now() > SILENT_START_MS && job(), periodMs / factor);

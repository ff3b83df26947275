// Loaded into a station before its own code. Each SIGUSR2 sets its wall clock an hour ahead, or back again.
const trueNow = Date.now;
let offset = 0;
Date.now = (): number => trueNow() + offset;
process.on("SIGUSR2", () => {
  offset = 3_600_000 - offset;
});

export {};

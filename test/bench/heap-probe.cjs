// Preloaded into the server. On a message from the benchmark, answers with the size of the live heap.
process.on("message", () => {
  globalThis.gc();
  globalThis.gc();
  process.send(process.memoryUsage().heapUsed);
});

import fc from "fast-check";

// Property tests run the same cases every time. Set SEED to explore others.
fc.configureGlobal({ seed: Number(process.env.SEED ?? 20120214) });

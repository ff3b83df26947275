import fc from "fast-check";

// A fixed seed keeps CI repeatable; UMBILICAL_SEED explores other cases.
fc.configureGlobal({ seed: Number(process.env.UMBILICAL_SEED ?? 1958) });

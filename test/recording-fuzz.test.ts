import { readFileSync, rmSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { gunzipSync } from "node:zlib";
import fc from "fast-check";
import { expect, it } from "vitest";
import { InputError } from "../src/files/diagnostics.js";
import { faultsOf } from "../src/recorder/findings.js";
import { toMember } from "../src/recorder/members.js";
import { Recording } from "../src/recorder/recording.js";
import { recover } from "../src/recorder/recover.js";
import { EFFORT, INTERNAL_FAULT } from "./support/fuzz.js";
import { scripted } from "./support/scripts.js";

const WORDS = [
  0, 1, 20, 0x7fffffff, 0xffffffff, 0x7ff00000, 0x43e00000, 0xfff04154, 0xfff14154, 0x00014544, 0x39393939, 0x39396539,
];
const EDITS = fc.array(fc.tuple(fc.noBias(fc.nat()), fc.constantFrom(...WORDS), fc.integer({ min: 1, max: 4 })), {
  minLength: 1,
  maxLength: 6,
});

it("plays, exports and recovers a recording with any lengths, times and notes, or says why not", {
  timeout: 120_000 * EFFORT,
}, async () => {
  const { call, send, folder, messages } = await scripted({ "p.qlf": 'EU(Raw="In.Value") := Raw / 2' });
  await call("POST /api/recorder/start", { file: "sound.rec" });
  for (let n = 0; n < 12; n++) send(n % 3 ? "In" : "Other", { Value: n }, 1e12 + n);
  await call("POST /api/recorder/comment", { text: "A mark" });
  await call("POST /api/recorder/stop", {});
  await call("PUT /api/recorder/settings", { dataPath: "." });
  const sound = readFileSync(join(folder, "sound.rec"));
  rmSync(join(folder, "sound.rec"));
  let round = 0;
  for (const [edits, packing] of fc.sample(
    fc.tuple(EDITS, fc.constantFrom("plain", "before", "after")),
    150 * EFFORT,
  )) {
    const edited = (bytes: Buffer) => {
      for (const [at, word, length] of edits)
        Buffer.from(Uint32Array.of(word).buffer).copy(bytes, at % bytes.length, 0, length);
      return bytes;
    };
    const packed = async (bytes: Buffer) =>
      Buffer.concat([await toMember(bytes.subarray(0, 34)), await toMember(bytes.subarray(34))]);
    const copy = Buffer.from(sound);
    const name = `${round++}.rec${packing === "plain" ? "" : ".gz"}`;
    const [path, recovered] = [join(folder, name), join(folder, "recovered.rec")];
    writeFileSync(
      path,
      packing === "plain"
        ? edited(copy)
        : packing === "before"
          ? await packed(edited(copy))
          : edited(await packed(copy)),
    );
    for (const [route, body] of [
      ["GET /api/recordings"],
      ["GET /api/recordings/export?items=In.Value,Other.Value&converted=true&format=csv"],
      ["POST /api/playback/load", { path: name }],
      ["POST /api/playback/seek", { time: 1e12 + 5 }],
      ["POST /api/playback/step", { direction: "forward" }],
      ["POST /api/playback/step", { direction: "backward" }],
    ]) {
      const answer = await call(route, body);
      expect([answer.status < 500, answer.body.error ?? ""], `${route} ${edits}`).toEqual([
        true,
        expect.not.stringMatching(INTERNAL_FAULT),
      ]);
    }
    const recording = await Recording.open(path).catch((error) => void expect(error).toBeInstanceOf(InputError));
    if (recording) {
      await recover(recording, recovered);
      expect(faultsOf((await Recording.open(recovered)).index), `${edits}`).toEqual([]);
    }
    await call("POST /api/playback/live", {});
    for (const file of [path, recovered]) rmSync(file, { force: true });
  }
  expect(messages().filter((text) => INTERNAL_FAULT.test(text))).toEqual([]);
});

it("stores a member of any size so that gunzip reads it", async () => {
  for (const size of [1, 65_535, 65_536, 200_000]) {
    const content = Buffer.alloc(size, "telemetry");
    expect(gunzipSync(await toMember(content, false)).equals(content)).toBe(true);
  }
});

// Studies that are ordinary, and yet hard on a search or a proof.
import { expect, test } from "vitest";
import { compensate } from "../src/index.js";
import { expectNear, seeded, seeds } from "../../../test/support/numbers.js";
import { codesOf, reported } from "./reported.js";

const supplyOf = (rating) => ({ voltage: 400, transformer: { rating, impedanceVoltage: "6%", xOverR: 5 } });
const WORKS = { version: 2, frequency: 50, phases: 3, supply: supplyOf("1 MVA") };

function undamped(seed, reactorQ) {
  const { between } = seeded(seed);
  return {
    ...WORKS,
    load: { power: { active: "600 kW", powerFactor: 0.75 }, harmonicCurrents: { 4: 0.5, 5: 5 } },
    existing: seeds(3).map((at) => ({
      name: `old ${at}`,
      output: between(10e3, 25e3),
      detuning: "14%",
      ratedVoltage: 690,
    })),
    compensator: {
      reactorQ,
      branches: seeds(10).map(() => ({ output: between(20e3, 30e3), detuning: between(0.056, 0.068) })),
    },
    goal: { powerFactor: 0.9, limits: "en50160" },
  };
}

test.each(seeds(3))(
  "ten branches that can be in tune with a small fourth harmonic are proved, from seed %d",
  async (seed) => {
    const { goal, limits } = await compensate(undamped(seed));
    const { value, bound } = limits.checks.find(({ quantity }) => quantity === "voltageThd");
    expect([codesOf(goal.failures), value < 0.01, bound < 0.08]).toEqual([[], true, true]);
  },
);

test("without any loss they can resonate with each other, and that is named", async () => {
  const { goal } = await compensate(undamped(1, "lossless"));
  expect(codesOf(goal.failures)).not.toContain("unproved");
  expect(goal.failures.map(({ message }) => message)).toContainEqual(
    expect.stringContaining("can come into resonance"),
  );
});

test("an active filter takes all generated current off a heavily loaded transformer", async () => {
  const { after, before } = await compensate({
    ...WORKS,
    supply: supplyOf("2 MVA"),
    load: {
      power: { active: "1700 kW", powerFactor: 0.7 },
      converters: [{ kind: "six-pulse", power: "600 kW" }],
    },
    compensator: { method: "active", components: ["generated"] },
  });
  expect([before.current.thd > 0.1, after.current.thd < 1e-9]).toEqual([true, true]);
  expectNear(after.powerFactor, 0.7);
});

test("balancing is advised on a stiff supply, and not behind a transformer, where it would refuse", async () => {
  const load = {
    power: [
      { active: "200 kW", powerFactor: 0.8 },
      { active: "150 kW", powerFactor: 0.6, between: "ab" },
    ],
  };
  const textWith = async (supply) =>
    (await reported({ ...WORKS, supply, load, goal: { powerFactor: 0.97 }, compensator: { method: "best" } }))
      .text;
  expect(await textWith({ voltage: 400 })).toContain("balancing");
  expect(await textWith(WORKS.supply)).not.toContain("balancing");
});

test("progress is one figure that rises, through the placement and the assessment", async () => {
  const seen = [];
  const existing = seeds(5).map((at) => ({
    name: `old ${at}`,
    output: 10e3 * at,
    ratedVoltage: 440,
    switched: at > 2,
  }));
  const load = {
    power: { active: "700 kW", powerFactor: 0.75 },
    converters: [{ kind: "six-pulse-choke", power: "150 kW" }],
  };
  await compensate(
    { ...WORKS, load, existing, goal: { powerFactor: 0.95, limits: "en50160" } },
    { onProgress: (done) => seen.push(done) },
  );
  expect(seen.length).toBeGreaterThan(4);
  expect(seen).toEqual([...new Set(seen)].sort((a, b) => a - b));
  expect([seen[0] > 0, seen.at(-1) <= 1]).toEqual([true, true]);
});

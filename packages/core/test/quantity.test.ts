import fc from "fast-check";
import { expect, test } from "vitest";
import {
  complex,
  CpckitError,
  decodeText,
  divide,
  formatQuantity,
  multiply,
  nearest,
  parseQuantity,
} from "../src/index.js";
import { expectComplex, expectNear } from "../../../test/support/numbers.js";

test.each([
  ["4.16 kV", "V", 4160],
  ["5.1 MW", "W", 5.1e6],
  ["4965 kvar", "var", 4.965e6],
  ["4k7", "Ω", 4700],
  ["22 mΩ", "Ω", 0.022],
  ["3%", "", 0.03],
  ["47µF", "F", 47e-6],
  ["1F", "F", 1],
  ["1f", "F", 1e-15],
  ["215us", "s", 215e-6],
  ["10 MVA", "VA", 1e7],
  ["−10", "", -10],
])("%s is read in %s", (text, unit, value) => expect(parseQuantity(text, unit)).toBe(value));

test.each([
  ["5 kW", "V", /unit "kW"/],
  ["2,5", "", /decimal point/],
  ["", "V", /not a number/],
  ["1e999", "", /too large/],
])("%s is no value in %s", (text, unit, cause) => expect(() => parseQuantity(text, unit)).toThrow(cause));

test("a formatted quantity reads back to its digits", () => {
  fc.assert(
    fc.property(fc.double({ min: 1e-20, max: 1e20, noNaN: true }), (value) =>
      expectNear(parseQuantity(formatQuantity(value, "V"), "V"), value, 5.1e-4),
    ),
    { seed: 1 },
  );
  expect(formatQuantity(999.99, "V")).toBe("1 kV");
});

test("division undoes multiplication, even where squares overflow", () => {
  expectComplex(
    divide(multiply(complex(3, -4), complex(1e200, 2e200)), complex(1e200, 2e200)),
    [3, -4],
    1e-14,
  );
});

test("µ and Ω survive every encoding", () => {
  const text = "C1 a b 10µ €";
  const wide = Buffer.from(text, "utf16le");
  const encodings = [
    Buffer.from(`\ufeff${text}`),
    wide,
    Buffer.from(`\ufeff${text}`, "utf16le"),
    Buffer.from(wide).swap16(),
    Buffer.from("C1 a b 10\xb5 \x80", "latin1"),
  ];
  for (const bytes of encodings) expect(decodeText(bytes)).toBe(text);
});

test("an error starts with its file and line, and a slip finds its word", () => {
  expect(new CpckitError("Bad.", { file: "a.cir", line: 7 }).message).toBe("a.cir:7: Bad.");
  expect(nearest("harmonic", ["voltage", "harmonics"])).toBe("harmonics");
  expect(nearest("colour", ["voltage", "harmonics"])).toBeUndefined();
});

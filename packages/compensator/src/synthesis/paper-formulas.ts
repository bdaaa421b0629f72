import { algebra, check, CpckitError, option, say, type Expression, type Step } from "@cpckit/core";

const { difference, factored, negate, power, product, quotient, sum, toText } = algebra;

export interface ElementFormulaOptions {
  readonly method: "budeanu" | "iliovici" | "series-lc";
  /** The kind of the shunt element: a capacitor, the default, for an inductive load. */
  readonly shunt?: "capacitor" | "inductor" | "none";
  /** The orders that reach the compensator, if not all do. */
  readonly served?: readonly number[];
}

const someOrders = check.list(check.whole(0, Number.MAX_SAFE_INTEGER), 1);
const someOptions = check.record({
  method: check.choice("budeanu", "iliovici", "series-lc"),
  shunt: check.optional(check.choice("capacitor", "inductor", "none")),
  served: check.optional(someOrders),
});

/**
 * The elements of the paper's compensators on a stiff supply, in F and H, as steps that go on from `powerFormulas`
 * for the same orders: `C_shunt` or `L_shunt`, and for the series LC `L_x` and `C_x`.
 */
export function elementFormulas(orders: readonly number[], options: ElementFormulaOptions): Step[] {
  someOrders(orders, "orders");
  someOptions(options, "options");
  const { method, shunt = "capacitor" } = options;
  const served = (options.served ?? orders).filter(Boolean);
  const weighed = (weight: (order: number) => Expression): Expression =>
    factored(sum(served.map((n) => product(weight(n), power(`U_${n}`, 2)))));

  // The shunt element zeroes Σ nᵖQₙ. A capacitor's susceptance rises with the order, and an inductor's falls.
  const p = method === "budeanu" ? 0 : 1;
  const isWhole = served.length === orders.filter(Boolean).length;
  const reactive = isWhole ? product(p ? "Q_I" : "Q_B") : weighed((n) => product(-(n ** p), `B_${n}`));
  const steps: Record<string, Expression> = {};
  if (shunt === "capacitor")
    steps.C_shunt =
      isWhole && p
        ? quotient(negate("B_e"), "omega")
        : quotient(
            reactive,
            product(
              weighed((n) => power(n, p + 1)),
              "omega",
            ),
          );
  if (shunt === "inductor")
    steps.L_shunt = quotient(negate(weighed((n) => power(n, p - 1))), product(reactive, "omega"));

  if (method === "series-lc" && served.length > 2)
    throw new CpckitError(
      say`${option("method", "series-lc")} solves for two harmonics, and this supply has ${served.length}.`,
    );
  if (method === "series-lc" && served.length === 2) {
    // The series LC has the susceptance that is left at each order, and so 1/(nωC) − nωL = 1/left.
    const [a, b] = served;
    const shuntAt = (n: number): Expression =>
      shunt === "inductor"
        ? quotient(-1, product(n, "omega", "L_shunt"))
        : product(shunt === "none" ? 0 : n, "omega", "C_shunt");
    for (const n of served) steps[`Bx_${n}`] = difference(negate(`B_${n}`), shuntAt(n));
    const gap = (first: number, second: number): Expression =>
      difference(quotient(first, `Bx_${a}`), quotient(second, `Bx_${b}`));
    steps.L_x = quotient(gap(a, b), product(b * b - a * a, "omega"));
    steps.C_x = quotient(b * b - a * a, product(a * b, gap(b, a), "omega"));
  }
  return Object.entries(steps).map(([name, formula]) => ({ name, formula: toText(formula) }));
}

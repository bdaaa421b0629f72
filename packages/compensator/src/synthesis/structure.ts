/** Which branches a network has: the single elements, and the gap of each resonance, in rising order. */
export interface Structure {
  readonly capacitor: boolean;
  readonly inductor: boolean;
  readonly gaps: readonly number[];
}

export const EMPTY: Structure = { capacitor: false, inductor: false, gaps: [] };
export const keyOf = ({ capacitor, inductor, gaps }: Structure): string =>
  `${+capacitor}${+inductor}${gaps.join()}`;
export const branchCount = ({ capacitor, inductor, gaps }: Structure): number =>
  +capacitor + +inductor + gaps.length;

export function withSingles(structure: Structure, allowsInductor: boolean): Structure[] {
  const { capacitor, inductor, gaps } = structure;
  return [
    ...(capacitor ? [] : [{ capacitor: true, inductor, gaps }]),
    ...(inductor || !allowsInductor ? [] : [{ capacitor, inductor: true, gaps }]),
  ];
}

/** The structure with one more resonance, and the index that this has among them. */
export function withResonance({ capacitor, inductor, gaps }: Structure, gap: number): [Structure, number] {
  const at = gaps.filter((other) => other <= gap).length;
  return [{ capacitor, inductor, gaps: gaps.toSpliced(at, 0, gap) }, at];
}

/**
 * What the first release that read each study gave: the apparent power before, the power factor after, and for each
 * branch its inductance, its capacitance and its capacitor's nameplate voltage.
 */
export const RESULTS = {
  "v1/bank.yaml": {
    apparent: 282253.7,
    powerFactor: 0.9132114,
    parts: [
      [0.00043137, 0.0016442, 440],
      [0.0008, 0.0006, 480],
    ],
  },
  "v1/grid.yaml": { apparent: 2518492, powerFactor: 0.96, parts: [[0.0022649, 0.00017614, 4800]] },
  "v1/netlist.yaml": { apparent: 3047.729, powerFactor: 0.9779336, parts: [[0, 0.00012679, 250]] },
  "v1/recording.yaml": {
    apparent: 1628.806,
    powerFactor: 0.9992199,
    parts: [
      [0, 0.000042072, 250],
      [0.16164, 0.0000091129, 300],
    ],
  },
  "v1/spectrum.yaml": { apparent: 2348.836, powerFactor: 0.9994971, parts: [] },
  "v1/search.json": {
    apparent: 5710.12,
    powerFactor: 0.9949738,
    parts: [
      [0, 0.000062, 250],
      [0.033, 0.00013, 480],
    ],
  },
  "v1/site.yaml": { apparent: 589503.4, powerFactor: 0.9429358, parts: [[0.00019167, 0.0037004, 480]] },
  "v1/meter.yaml": {
    apparent: 313429.2,
    powerFactor: 0.9268099,
    parts: [
      [0.0038334, 0.00018502, 480],
      [0.0019167, 0.00037004, 480],
      [0.00095835, 0.00074007, 480],
      [0.00095835, 0.00074007, 480],
    ],
  },
  "v1/unbalanced.yaml": {
    apparent: 85075.06,
    powerFactor: 0.9998096,
    parts: [
      [0, 0.00022495, 525],
      [0, 0.00024276, 525],
      [0.050443, 0, 0],
      [0.029416, 0, 0],
    ],
  },
  "v1/terminals.yaml": {
    apparent: 14142.19,
    powerFactor: 1,
    parts: [
      [0, 0.00011486, 440],
      [0.088213, 0, 0],
    ],
  },
  "v1/lines.yaml": {
    apparent: (Math.SQRT2 * 400 ** 2) / 10,
    powerFactor: 1,
    parts: [
      [0, 0.00018356, 440],
      [0.055197, 0, 0],
    ],
  },
  "v1/solar.yaml": {
    apparent: 100_000,
    powerFactor: 80 / Math.hypot(80, 20),
    parts: [[0.00095835, 0.00074007, 480]],
  },
  "v1/given-site.yaml": { apparent: 373433.2, powerFactor: 0.9564701, parts: [[0.00025556, 0.0027753, 480]] },
  "v2/retrofit.yaml": {
    apparent: 688752.1,
    powerFactor: 0.9535808,
    parts: [
      [0.00184, 0.00026768, 600],
      [0.00184, 0.00026768, 600],
      [0.00061335, 0.00080303, 600],
      [0.00046001, 0.0010707, 600],
    ],
  },
  "v2/network.yaml": {
    apparent: 1501432,
    powerFactor: 0.9411028,
    parts: [
      [0.0019167, 0.00037004, 480],
      [0.00095835, 0.00074007, 480],
      [0.0006389, 0.0011101, 480],
      [0.00038334, 0.0018502, 480],
      [0.00038334, 0.0018502, 480],
      [0.00038334, 0.0018502, 480],
    ],
  },
  "v2/portal.yaml": {
    apparent: 321137.7,
    powerFactor: 0.9570903,
    parts: [
      [0.0025556, 0.00027753, 480],
      [0.0012778, 0.00055505, 480],
      [0.0006389, 0.0011101, 480],
    ],
  },
  "v2/offers.yaml": {
    apparent: 353687.3,
    powerFactor: 0.9660646,
    parts: [
      [0.0041454, 0.00034218, 525],
      [0.0041454, 0.00034218, 525],
      [0.0013818, 0.0010265, 525],
      [0.0013818, 0.0010265, 525],
    ],
  },
  "v2/standing.yaml": {
    apparent: 984060.1,
    powerFactor: 0.9565101,
    parts: [
      [0.00038334, 0.0018502, 480],
      [0.00038334, 0.0018502, 480],
      [0.00038334, 0.0018502, 480],
    ],
  },
};

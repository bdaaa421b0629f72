// Loading this adds algebra, calculus and solvers to nerdamer. It ships no types of its own.
declare module "nerdamer/Solve.js";

import { CholeskyDecomposition, Matrix } from "ml-matrix";
import { dot, type Numbers, tabulate } from "../summaries.ts";
import type { Evaluation, Likelihood } from "./likelihood.ts";

const MOST_STEPS = 60;
const MOST_HALVINGS = 30;
/** The information costs as much as 30 steps, so an old one is kept while each step is this much shorter than the last. */
const GOOD_CONTRACTION = 0.5;
/** A difference this small, relative to the whole, is rounding. */
const ROUNDING = 1e-12;

/** The sum of coefficient × column, for each row. */
export function combine(columns: Numbers[], coefficients: Numbers): Float64Array {
  const scores = new Float64Array(columns[0].length);
  for (const [index, column] of columns.entries()) {
    const coefficient = coefficients[index];
    for (let row = 0; row < scores.length; row++) scores[row] += coefficient * column[row];
  }
  return scores;
}

function largest(values: Float64Array): number {
  let most = 0;
  for (let i = 0; i < values.length; i++) most = Math.max(most, Math.abs(values[i]));
  return most;
}

/** Rounding can leave a tiny positive pivot for a column that only repeats the others, where 0 is right. */
function isSolvable(curvature: CholeskyDecomposition, information: Matrix): boolean {
  const pivots = curvature.lowerTriangularMatrix.diag();
  return curvature.isPositiveDefinite() && pivots.every((pivot, i) => pivot ** 2 > ROUNDING * information.get(i, i));
}

interface Point extends Evaluation {
  coefficients: Float64Array;
  scores: Float64Array;
}

/**
 * Maximises a likelihood less ½ Σ penalty × coefficient², by Newton's method. Each call starts where the last one
 * ended, so a path of penalties costs little more than one fit.
 */
export class Newton {
  readonly #columns: Float64Array[];
  readonly #likelihood: Likelihood;
  #point: Point;
  #information: Matrix | undefined;

  constructor(columns: Float64Array[], likelihood: Likelihood) {
    this.#columns = columns;
    this.#likelihood = likelihood;
    const scores = new Float64Array(columns[0].length);
    this.#point = { coefficients: new Float64Array(columns.length), scores, ...likelihood(scores) };
  }

  get coefficients(): Float64Array {
    return this.#point.coefficients;
  }

  /** Returns whether it converged: whether a step moved no score by more than `tolerance`, relative to the largest. */
  maximise(penalties: Float64Array, tolerance: number): boolean {
    let curvature: CholeskyDecomposition | undefined;
    let lastMove = Number.POSITIVE_INFINITY;
    for (let count = 0; count < MOST_STEPS; count++) {
      const { coefficients, residuals, scores } = this.#point;
      this.#information ??= this.#point.information(this.#columns);
      // Scores that part the outcomes perfectly run on until their risks underflow.
      if (!Number.isFinite(this.#information.sum())) return false;
      curvature ??= new CholeskyDecomposition(Matrix.diag([...penalties]).add(this.#information));
      if (!isSolvable(curvature, this.#information)) return false;
      const gradient = this.#columns.map((column, i) => dot(column, residuals) - penalties[i] * coefficients[i]);
      const step = curvature.solve(Matrix.columnVector(gradient)).to1DArray();
      const moves = combine(this.#columns, step);
      const share = this.#advance(step, moves, penalties);
      const move = largest(moves);
      if (move <= tolerance * (1 + largest(scores))) return true;
      if (share < 1 || move > GOOD_CONTRACTION * lastMove) {
        this.#information = undefined;
        curvature = undefined;
      }
      lastMove = move;
    }
    return false;
  }

  /** Takes the step, halved until it does no harm. Returns the share of it that was taken. */
  #advance(step: number[], moves: Float64Array, penalties: Float64Array): number {
    const objective = ({ logLikelihood, coefficients }: Point): number =>
      coefficients.reduce((sum, coefficient, i) => sum - (penalties[i] * coefficient ** 2) / 2, logLikelihood);
    const from = this.#point;
    const floor = objective(from) - ROUNDING * Math.abs(objective(from));
    for (let halvings = 0; halvings < MOST_HALVINGS; halvings++) {
      const share = 2 ** -halvings;
      const scores = tabulate(moves.length, (row) => from.scores[row] + share * moves[row]);
      const coefficients = from.coefficients.map((coefficient, i) => coefficient + share * step[i]);
      const trial = { coefficients, scores, ...this.#likelihood(scores) };
      if (Number.isFinite(trial.logLikelihood) && objective(trial) >= floor) {
        this.#point = trial;
        return share;
      }
    }
    return 0;
  }
}

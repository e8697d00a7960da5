// The code of the steps that kernels.ts describes.
import compile from "watr/compile";

/** Every loop works on four vectors of four floats at once, so `activate` needs a multiple of this many values. */
export const STEP_FLOATS = 16;
const VECTORS = [0, 1, 2, 3];

/** Adding this to a float rounds it to a whole number, which then lies in its lowest bits. */
const ROUNDER = 1.5 * 2 ** 23;
/** The minimax polynomial for 2^x from -0.5 to 0.5, highest power first. Its error of 9e-8 is that of a float. */
const SERIES = [0.00132647274, 0.00967151297, 0.0555073375, 0.240222421, 0.693146978, 1];

/** Held in locals, since a constant inside a loop would be rebuilt at every turn. Below `floor`, e^x is as good as 0. */
const CONSTANTS = Object.entries({
  zero: 0,
  one: 1,
  floor: -30,
  log2e: Math.LOG2E,
  rounder: ROUNDER,
  normEpsilon: 1e-5,
  ...Object.fromEntries(SERIES.map((coefficient, i) => [`series${i}`, coefficient])),
});

/** The locals of which each of the four vectors has its own. */
const OWN_LOCALS = ["x", "fraction", "whole", "minusWhole", "exponential", "sum"];

/**
 * A loop over a token's values. In its lines, `@name` is the vector's own local, and `[name]` is its place in that
 * array. Each line is done for all four vectors before the next, so that none of them waits for the line before.
 */
function forEachVector(body: string): string {
  const lines = body
    .split("\n")
    .flatMap((line) =>
      VECTORS.map((vector) =>
        line
          .replace(/@(\w+)/g, (_, local) => `$${local}${vector}`)
          .replace(/\[(\w+)\]/g, (_, array) => `offset=${16 * vector} (i32.add (local.get $${array}) (local.get $i))`),
      ),
    );
  return `
    (local.set $i (i32.const 0))
    (loop $vectors
      ${lines.join("\n")}
      (local.set $i (i32.add (local.get $i) (i32.const ${4 * STEP_FLOATS})))
      (br_if $vectors (i32.lt_u (local.get $i) (local.get $length))))`;
}

/** Sets a local to the mean over the token's values of what a loop has added to `@sum`, and clears the sums. */
function takeMean(local: string): string {
  const [a, b, c, d] = [0, 1, 2, 3].map((lane) => `(f32x4.extract_lane ${lane} (local.get $${local}))`);
  const count = "(f32.convert_i32_u (i32.shr_u (local.get $length) (i32.const 2)))";
  return `
    (local.set $${local} (f32x4.add
      (f32x4.add (local.get $sum0) (local.get $sum1))
      (f32x4.add (local.get $sum2) (local.get $sum3))))
    (local.set $${local} (f32x4.splat (f32.div (f32.add (f32.add ${a} ${b}) (f32.add ${c} ${d})) ${count})))
    ${VECTORS.map((vector) => `(local.set $sum${vector} (local.get $zero))`).join("\n")}`;
}

const SERIES_TERMS = SERIES.slice(1).map(
  (_, i) =>
    `(local.set @exponential (f32x4.relaxed_madd (local.get @exponential) (local.get @fraction) (local.get $series${i + 1})))`,
);

/**
 * Replaces x by its ELU, which is max(x, e^min(x, 0) - 1). The power is taken to base 2: its fraction goes through the
 * series, and its whole part is added to the float's exponent.
 */
const ELU = `
  (local.set @fraction (f32x4.pmax (f32x4.pmin (local.get @x) (local.get $zero)) (local.get $floor)))
  (local.set @whole (f32x4.relaxed_madd (local.get @fraction) (local.get $log2e) (local.get $rounder)))
  (local.set @minusWhole (f32x4.sub (local.get $rounder) (local.get @whole)))
  (local.set @fraction (f32x4.relaxed_madd (local.get @fraction) (local.get $log2e) (local.get @minusWhole)))
  (local.set @exponential (local.get $series0))
  ${SERIES_TERMS.join("\n")}
  (local.set @exponential (i32x4.add (local.get @exponential) (i32x4.shl (local.get @whole) (i32.const 23))))
  (local.set @x (f32x4.pmax (local.get @x) (f32x4.sub (local.get @exponential) (local.get $one))))`;

const ACTIVATE = `
  (func (export "activate") (param $values i32) (param $length i32) (param $bias i32) (param $out i32)
    (local $i i32) (local $normWeight i32) (local $normBias i32)
    (local $mean v128) (local $variance v128) (local $scale v128)
    ${OWN_LOCALS.flatMap((name) => VECTORS.map((vector) => `(local $${name}${vector} v128)`)).join(" ")}
    ${CONSTANTS.map(([name]) => `(local $${name} v128)`).join(" ")}
    ${CONSTANTS.map(([name, value]) => `(local.set $${name} (f32x4.splat (f32.const ${value})))`).join("\n")}
    (local.set $normWeight (i32.add (local.get $bias) (local.get $length)))
    (local.set $normBias (i32.add (local.get $normWeight) (local.get $length)))

    ${forEachVector(`
      (local.set @x (f32x4.add (v128.load [values]) (v128.load [bias])))
      ${ELU}
      (v128.store [out] (local.get @x))
      (local.set @sum (f32x4.add (local.get @sum) (local.get @x)))`)}
    ${takeMean("mean")}

    ${forEachVector(`
      (local.set @x (f32x4.sub (v128.load [out]) (local.get $mean)))
      (local.set @sum (f32x4.relaxed_madd (local.get @x) (local.get @x) (local.get @sum)))`)}
    ${takeMean("variance")}
    (local.set $scale (f32x4.div (local.get $one) (f32x4.sqrt (f32x4.add (local.get $variance) (local.get $normEpsilon)))))

    ${forEachVector(`
      (local.set @x (f32x4.mul (f32x4.sub (v128.load [out]) (local.get $mean)) (local.get $scale)))
      (v128.store [out] (f32x4.relaxed_madd (local.get @x) (v128.load [normWeight]) (v128.load [normBias])))`)})`;

const UNFOLD = `
  (func (export "unfold") (param $values i32) (param $count i32) (param $length i32) (param $step i32) (param $out i32)
    (local $i i32)
    (loop $windows
      ${forEachVector("(v128.store [out] (v128.load [values]))")}
      (local.set $values (i32.add (local.get $values) (local.get $step)))
      (local.set $out (i32.add (local.get $out) (local.get $length)))
      (br_if $windows (local.tee $count (i32.sub (local.get $count) (i32.const 1))))))`;

export const BINARY = new Uint8Array(compile(`(module (memory (import "js" "memory") 1) ${ACTIVATE} ${UNFOLD})`));

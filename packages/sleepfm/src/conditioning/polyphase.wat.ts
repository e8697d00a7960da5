import compile from "watr/compile";

/** The kernel makes this many neighbouring outputs, as two vectors, in each of four periods at once. */
export const LANES = 8;
export const PERIODS = [0, 1, 2, 3];
const each = (code: (period: number) => string): string => PERIODS.map(code).join("\n");

/** JavaScript has no vector instructions, and this loop is most of conditioning's work. Addresses and steps are in bytes. */
const SOURCE = `(module
  (memory (import "js" "memory") 1)
  (func (export "filter")
    (param $band i32) (param $bandEnd i32) (param $in i32) (param $inStep i32) (param $out i32) (param $outStep i32) (param $outEnd i32)
    (local $tap i32) (local $at i32) (local $low v128) (local $high v128) (local $sample v128)
    ${each((p) => `(local $low${p} v128) (local $high${p} v128) (local $offset${p} i32)`)}
    ${each((p) => `(local.set $offset${p} (i32.mul (local.get $inStep) (i32.const ${p})))`)}
    (loop $periods
      ${each((p) => `(local.set $low${p} (local.tee $high${p} (v128.const i32x4 0 0 0 0)))`)}
      (local.set $tap (local.get $band))
      (local.set $at (local.get $in))
      (loop $taps
        (local.set $low (v128.load (local.get $tap)))
        (local.set $high (v128.load offset=16 (local.get $tap)))
        ${each(
          (p) => `
        (local.set $sample (v128.load32_splat (i32.add (local.get $at) (local.get $offset${p}))))
        (local.set $low${p} (f32x4.relaxed_madd (local.get $sample) (local.get $low) (local.get $low${p})))
        (local.set $high${p} (f32x4.relaxed_madd (local.get $sample) (local.get $high) (local.get $high${p})))`,
        )}
        (local.set $at (i32.add (local.get $at) (i32.const 4)))
        (br_if $taps (i32.lt_u (local.tee $tap (i32.add (local.get $tap) (i32.const 32))) (local.get $bandEnd))))
      ${each(
        (p) => `
      (v128.store (local.get $out) (local.get $low${p}))
      (v128.store offset=16 (local.get $out) (local.get $high${p}))
      (local.set $out (i32.add (local.get $out) (local.get $outStep)))
      (local.set $in (i32.add (local.get $in) (local.get $inStep)))`,
      )}
      (br_if $periods (i32.lt_u (local.get $out) (local.get $outEnd))))))`;

export const BINARY = new Uint8Array(compile(SOURCE));

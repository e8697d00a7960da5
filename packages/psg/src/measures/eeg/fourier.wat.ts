// The passes of a Fourier transform, on vectors that each hold one complex number. Addresses and lengths are in bytes.
import compile from "watr/compile";

export const COMPLEX_BYTES = 16;
const QUARTERS = [0, 1, 2, 3];
const TURNED = [1, 2, 3];

const get = (local: string): string => `(local.get $${local})`;
const advance = (local: string, by: string): string => `(local.tee $${local} (i32.add ${get(local)} ${by}))`;
const place = (start: string, steps: number, step: string): string =>
  `(i32.add ${get(start)} (i32.mul ${get(step)} (i32.const ${steps})))`;
const NEXT = `(i32.const ${COMPLEX_BYTES})`;

/** The real and the imaginary part change places. */
const exchanged = (local: string): string =>
  `(i8x16.shuffle 8 9 10 11 12 13 14 15 0 1 2 3 4 5 6 7 ${get(local)} ${get(local)})`;
/** `$y${k}` times a root of unity. `$sin` holds the sine with both signs. */
const turned = (k: number): string =>
  `(f64x2.add (f64x2.mul ${get(`y${k}`)} ${get(`cos${k}`)}) (f64x2.mul ${exchanged(`y${k}`)} ${get(`sin${k}`)}))`;

const RADIX_4_PASS = `
  (func (export "radix4Pass") (param $from i32) (param $to i32) (param $roots i32) (param $quarter i32) (param $stride i32)
    (local $turn i32) (local $end i32) (local $even v128) (local $odd v128) (local $conjugate v128)
    ${QUARTERS.map((k) => `(local $x${k} v128) (local $y${k} v128) (local $cos${k} v128) (local $sin${k} v128)`).join(" ")}
    (local.set $conjugate (v128.const f64x2 1 -1))
    (loop $turns
      ${TURNED.map(
        (k) => `
      (local.set $cos${k} (v128.load64_splat ${place("roots", k, "turn")}))
      (local.set $sin${k} (f64x2.mul (v128.load64_splat offset=8 ${place("roots", k, "turn")}) (f64x2.neg (local.get $conjugate))))`,
      ).join("")}
      (local.set $end (i32.add (local.get $from) (local.get $stride)))
      (loop $butterflies
        ${QUARTERS.map((k) => `(local.set $x${k} (v128.load ${place("from", k, "quarter")}))`).join("\n")}
        (local.set $even (f64x2.add (local.get $x0) (local.get $x2)))
        (local.set $odd (f64x2.add (local.get $x1) (local.get $x3)))
        (v128.store (local.get $to) (f64x2.add (local.get $even) (local.get $odd)))
        (local.set $y2 (f64x2.sub (local.get $even) (local.get $odd)))
        (local.set $even (f64x2.sub (local.get $x0) (local.get $x2)))
        (local.set $odd (f64x2.sub (local.get $x1) (local.get $x3)))
        (local.set $odd (f64x2.mul ${exchanged("odd")} (local.get $conjugate)))
        (local.set $y1 (f64x2.add (local.get $even) (local.get $odd)))
        (local.set $y3 (f64x2.sub (local.get $even) (local.get $odd)))
        ${TURNED.map((k) => `(v128.store ${place("to", k, "stride")} ${turned(k)})`).join("\n")}
        (drop ${advance("to", NEXT)})
        (br_if $butterflies (i32.lt_u ${advance("from", NEXT)} (local.get $end))))
      (local.set $to ${place("to", 3, "stride")})
      (br_if $turns (i32.lt_u ${advance("turn", get("stride"))} (local.get $quarter)))))`;

const LAST_RADIX_2_PASS = `
  (func (export "lastRadix2Pass") (param $at i32) (param $half i32)
    (local $end i32) (local $first v128) (local $second v128)
    (local.set $end ${place("at", 1, "half")})
    (loop $pairs
      (local.set $first (v128.load (local.get $at)))
      (local.set $second (v128.load ${place("at", 1, "half")}))
      (v128.store (local.get $at) (f64x2.add (local.get $first) (local.get $second)))
      (v128.store ${place("at", 1, "half")} (f64x2.sub (local.get $first) (local.get $second)))
      (br_if $pairs (i32.lt_u ${advance("at", NEXT)} (local.get $end)))))`;

const SOURCE = `(module (memory (import "js" "memory") 1) ${RADIX_4_PASS} ${LAST_RADIX_2_PASS})`;

export const BINARY = new Uint8Array(compile(SOURCE));

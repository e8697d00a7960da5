type Transform = (real: Float64Array, imaginary: Float64Array) => void;

const RADICES = [4, 2, 3, 5, 7];
/** Plans for window-sized transforms are reused. Those for whole nights would only hold memory. */
const LONGEST_KEPT = 2 ** 16;
const MOST_KEPT = 16;
const plans = new Map<number, Transform>();

/** The discrete Fourier transform, in place, of any length. */
export function fft(real: Float64Array, imaginary: Float64Array): void {
  const { length } = real;
  if (imaginary.length !== length) throw new RangeError("The real and imaginary parts differ in length");
  if (length < 2) return;
  let transform = plans.get(length);
  if (!transform) {
    const radices = factorise(length);
    transform = radices ? stockham(length, radices) : bluestein(length);
    if (plans.size >= MOST_KEPT) plans.clear();
    if (length <= LONGEST_KEPT) plans.set(length, transform);
  }
  transform(real, imaginary);
}

function factorise(length: number): number[] | null {
  const radices: number[] = [];
  let rest = length;
  for (const radix of RADICES) for (; rest % radix === 0; rest /= radix) radices.push(radix);
  return rest === 1 ? radices : null;
}

interface Complex {
  re: Float64Array;
  im: Float64Array;
}

function zeros(length: number): Complex {
  return { re: new Float64Array(length), im: new Float64Array(length) };
}

function unitCircle(length: number, angleAt: (index: number) => number): Complex {
  const points = zeros(length);
  for (let i = 0; i < length; i++) {
    points.re[i] = Math.cos(angleAt(i));
    points.im[i] = Math.sin(angleAt(i));
  }
  return points;
}

/** Stockham's form moves between two buffers, and so needs no bit reversal. */
function stockham(length: number, radices: number[]): Transform {
  const roots = unitCircle(length, (i) => (-2 * Math.PI * i) / length);
  const spare = zeros(length);
  return (re, im) => {
    let [from, to]: Complex[] = [{ re, im }, spare];
    let stride = 1;
    for (const radix of radices) {
      if (radix === 4) radix4Pass(from, to, roots, stride);
      else if (2 * stride === length) lastRadix2Pass(from, to);
      else anyRadixPass(from, to, roots, stride, radix);
      [from, to] = [to, from];
      stride *= radix;
    }
    if (from !== spare) return;
    re.set(spare.re);
    im.set(spare.im);
  };
}

/** The roots are held in constants, or each write would have them read again. `| 0` spares the checks for overflow. */
function radix4Pass({ re, im }: Complex, { re: outRe, im: outIm }: Complex, roots: Complex, stride: number): void {
  const quarter = re.length >> 2;
  for (let turn = 0; turn < quarter; turn += stride) {
    const cos1 = roots.re[turn];
    const sin1 = roots.im[turn];
    const cos2 = roots.re[2 * turn];
    const sin2 = roots.im[2 * turn];
    const cos3 = roots.re[3 * turn];
    const sin3 = roots.im[3 * turn];
    for (let a = turn, out = 4 * turn, end = turn + stride; a < end; a++, out++) {
      const b = (a + quarter) | 0;
      const c = (b + quarter) | 0;
      const d = (c + quarter) | 0;
      const evenRe = re[a] + re[c];
      const evenIm = im[a] + im[c];
      const oddRe = re[b] + re[d];
      const oddIm = im[b] + im[d];
      const re1 = re[a] - re[c] + (im[b] - im[d]);
      const im1 = im[a] - im[c] - (re[b] - re[d]);
      const re3 = re[a] - re[c] - (im[b] - im[d]);
      const im3 = im[a] - im[c] + (re[b] - re[d]);
      const out1 = (out + stride) | 0;
      const out2 = (out1 + stride) | 0;
      const out3 = (out2 + stride) | 0;
      outRe[out] = evenRe + oddRe;
      outIm[out] = evenIm + oddIm;
      outRe[out1] = re1 * cos1 - im1 * sin1;
      outIm[out1] = re1 * sin1 + im1 * cos1;
      outRe[out2] = (evenRe - oddRe) * cos2 - (evenIm - oddIm) * sin2;
      outIm[out2] = (evenRe - oddRe) * sin2 + (evenIm - oddIm) * cos2;
      outRe[out3] = re3 * cos3 - im3 * sin3;
      outIm[out3] = re3 * sin3 + im3 * cos3;
    }
  }
}

/** The last pass of a length that is twice a power of four, in which nothing is turned. */
function lastRadix2Pass({ re, im }: Complex, { re: outRe, im: outIm }: Complex): void {
  const half = re.length >> 1;
  for (let a = 0, b = half; a < half; a++, b++) {
    outRe[a] = re[a] + re[b];
    outRe[b] = re[a] - re[b];
    outIm[a] = im[a] + im[b];
    outIm[b] = im[a] - im[b];
  }
}

function anyRadixPass({ re, im }: Complex, to: Complex, roots: Complex, stride: number, radix: number): void {
  const { length } = re;
  const share = length / radix;
  const { re: cos, im: sin } = roots;
  for (let turn = 0; turn < share; turn += stride) {
    for (let k = 0; k < radix; k++) {
      for (let q = 0, out = radix * turn + k * stride; q < stride; q++, out++) {
        let sumRe = 0;
        let sumIm = 0;
        for (let at = turn + q, root = k * turn; at < length; at += share, root += k * share) {
          if (root >= length) root -= length;
          sumRe += re[at] * cos[root] - im[at] * sin[root];
          sumIm += re[at] * sin[root] + im[at] * cos[root];
        }
        to.re[out] = sumRe;
        to.im[out] = sumIm;
      }
    }
  }
}

/** Bluestein's form turns an awkward length into a convolution of a convenient one. */
function bluestein(length: number): Transform {
  let padded = 2 * length - 1;
  while (!factorise(padded)) padded++;
  const transform = stockham(padded, factorise(padded) ?? []);
  const chirp = unitCircle(length, (i) => (-Math.PI * ((i * i) % (2 * length))) / length);
  const kernel = zeros(padded);
  for (let i = 0; i < length; i++) {
    kernel.re[i] = kernel.re[(padded - i) % padded] = chirp.re[i] / padded;
    kernel.im[i] = kernel.im[(padded - i) % padded] = -chirp.im[i] / padded;
  }
  transform(kernel.re, kernel.im);
  const work = zeros(padded);
  return (re, im) => {
    work.re.fill(0, length);
    work.im.fill(0, length);
    multiply({ re, im }, chirp, work);
    transform(work.re, work.im);
    multiply(work, kernel, work);
    transform(work.im, work.re); // Swapping the parts inverts the transform.
    multiply(work, chirp, { re, im });
  };
}

function multiply(a: Complex, b: Complex, product: Complex): void {
  for (let i = 0; i < b.re.length; i++) {
    const re = a.re[i] * b.re[i] - a.im[i] * b.im[i];
    product.im[i] = a.re[i] * b.im[i] + a.im[i] * b.re[i];
    product.re[i] = re;
  }
}

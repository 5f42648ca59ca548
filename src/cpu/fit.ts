// The least-squares fits to a 3×3 stencil. Names are explained in ../scheme/coefficients.ts.
import * as K from '../scheme/coefficients.js';

/**
 * A polynomial without its mean is two halves, each the mirror image of the other: the second half's c20 is the
 * coefficient of mode 02. Modes 11 and 22 are their own images, and each half holds a part of them.
 */
export const [C10, C20, C30, C40, C50, C21, C31, C41, C23, C11, C22] = [0, 1, 2, 3, 4, 5, 6, 7, 8, 9, 10];
export const HALF = 11;

/** p0 and p1 of the latest fit. */
export const quintic = new Float64Array(2 * HALF);
export const cubic = new Float64Array(2 * HALF);

/** Written for x. Along y the same lines run on the transposed stencil, so transposed data give transposed results to the bit. */
function fitHalf(s: Float64Array, at: number, axis: number): void {
  const x = axis === 0 ? 1 : 3;
  const y = 4 - x;
  const u = at + 4;
  const v = u + (axis === 0 ? 9 : 18);
  const w = u + (axis === 0 ? 18 : 9);
  const u1 = s[u - x - y], u2 = s[u - y], u3 = s[u + x - y], u4 = s[u - x], u6 = s[u + x], u7 = s[u - x + y], u8 = s[u + y], u9 = s[u + x + y];
  const v1 = s[v - x - y], v3 = s[v + x - y], v4 = s[v - x], v0 = s[v], v6 = s[v + x], v7 = s[v - x + y], v9 = s[v + x + y];
  const w1 = s[w - x - y], w2 = s[w - y], w3 = s[w + x - y], w7 = s[w - x + y], w8 = s[w + y], w9 = s[w + x + y];

  const ux = u6 - u4;
  const uxx = u4 + u6;
  const uxy = u1 + u9 - (u3 + u7);
  const uxxy = u9 - u1 + (u7 - u3) - 2 * (u8 - u2);
  const uxxyy = u1 + u9 + (u3 + u7) - 2 * (uxx + (u2 + u8));
  const vs = v4 + v6;
  const vx = v6 - v4;
  const vxy = v1 + v9 - (v3 + v7);
  const vsy = v9 - v1 + (v7 - v3);
  const vxyy = v9 - v1 - (v7 - v3) - 2 * vx;
  const wxxy = w9 - w1 - (w3 - w7) - 2 * (w8 - w2);
  const wxxs = w1 + w9 + (w3 + w7) - 2 * (w2 + w8);

  const half = axis * HALF;
  quintic[half + C10] = 12 * v0;
  quintic[half + C20] = K.Q20_UXX * uxx + K.Q20_VX * vx + K.Q20_UXXYY * uxxyy + K.Q20_VXYY * vxyy + K.Q20_WXXY * wxxy;
  quintic[half + C30] = K.Q30_UX * ux + K.Q30_VS * vs + K.Q30_V0 * v0;
  quintic[half + C40] = K.Q40_UXX * uxx + K.Q40_VX * vx + K.Q40_UXXYY * uxxyy + K.Q40_VXYY * vxyy + K.Q40_WXXY * wxxy;
  quintic[half + C50] = K.Q50_UX * ux + K.Q50_VS * vs + K.Q50_V0 * v0;
  quintic[half + C21] = K.Q21_UXXY * uxxy + K.Q21_VXY * vxy + K.Q21_WXXS * wxxs;
  quintic[half + C31] = K.Q31_UXY * uxy + K.Q31_VSY * vsy;
  quintic[half + C41] = K.Q41_UXXY * uxxy + K.Q41_VXY * vxy;
  quintic[half + C23] = K.Q23_UXXY * uxxy + K.Q23_WXXS * wxxs;
  quintic[half + C11] = 0.5 * K.Q11_UXY * uxy + K.Q11_VSY * vsy;
  quintic[half + C22] = 0.5 * K.Q22_UXXYY * uxxyy + K.Q22_VXYY * vxyy;

  cubic[half + C10] = 12 * v0;
  cubic[half + C20] = K.C20_UXX * uxx + K.C20_UXXYY * uxxyy;
  cubic[half + C30] = K.C30_UX * ux + K.C30_V0 * v0;
  cubic[half + C21] = K.C21_UXXY * uxxy;
  cubic[half + C11] = 0.5 * K.C11_UXY * uxy;
}

/** Fits the stencil that starts at `s[at]`. */
export function fit(s: Float64Array, at: number): void {
  fitHalf(s, at, 0);
  fitHalf(s, at, 1);
}

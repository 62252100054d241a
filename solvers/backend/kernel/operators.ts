// The build puts this in place of AssemblyScript's own vector class, so that kernels can write `a * x + b`.
// SINGLE is a build constant: a vector holds four 32-bit reals, or else two 64-bit ones.
// Comparisons give lane masks, which combine with `&`, `|` and `~`.

@final
@unmanaged
export abstract class V128 {
  @operator('+') static add(a: v128, b: v128): v128 {
    return SINGLE ? f32x4.add(a, b) : f64x2.add(a, b);
  }
  @operator('-') static subtract(a: v128, b: v128): v128 {
    return SINGLE ? f32x4.sub(a, b) : f64x2.sub(a, b);
  }
  @operator('*') static multiply(a: v128, b: v128): v128 {
    return SINGLE ? f32x4.mul(a, b) : f64x2.mul(a, b);
  }
  @operator('/') static divide(a: v128, b: v128): v128 {
    return SINGLE ? f32x4.div(a, b) : f64x2.div(a, b);
  }
  @operator('<') static less(a: v128, b: v128): v128 {
    return SINGLE ? f32x4.lt(a, b) : f64x2.lt(a, b);
  }
  @operator('>') static greater(a: v128, b: v128): v128 {
    return SINGLE ? f32x4.gt(a, b) : f64x2.gt(a, b);
  }
  @operator('<=') static atMost(a: v128, b: v128): v128 {
    return SINGLE ? f32x4.le(a, b) : f64x2.le(a, b);
  }
  @operator('>=') static atLeast(a: v128, b: v128): v128 {
    return SINGLE ? f32x4.ge(a, b) : f64x2.ge(a, b);
  }
  @operator.prefix('-') static negate(a: v128): v128 {
    return SINGLE ? f32x4.neg(a) : f64x2.neg(a);
  }
  @operator('&') static and(a: v128, b: v128): v128 {
    return v128.and(a, b);
  }
  @operator('|') static or(a: v128, b: v128): v128 {
    return v128.or(a, b);
  }
  @operator.prefix('~') static not(a: v128): v128 {
    return v128.not(a);
  }
}

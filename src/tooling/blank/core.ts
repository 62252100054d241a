// A blank's inner nodes stay where they are as its edge moves. A mesh that slid over the punch's nose would ripple the
// thinning, and the ripple's slope is several times the true one.

/** Of the way from the centre to the nominal edge. A cup thins most within this. */
export const CORE = 0.7;

/**
 * The share of the way to the moved edge that the core takes, given the share that it would `fill` if it stayed. Once
 * that is `slack` off the usual one, the core starts to give, and it is never twice as far off.
 */
export function coreShare(fill: number, slack: number): number {
  const beyond = Math.abs(fill - CORE) - slack;
  return beyond <= 0 ? fill : CORE + Math.sign(fill - CORE) * slack * (1 + Math.tanh(beyond / slack));
}

package org.petnn.core.time;

/**
 * The norm of u_t − N(u) over one step, in the network's units, and where it comes from.
 *
 * @param total its root mean square along the path that was computed
 * @param tangent at the start: what the tangent space misses on the stages' quadrature
 * @param aliasing at the start: what the finer quadrature shows beyond that
 * @param factorShare the share of the tangent defect that freer factors could remove at this rank
 * @param wanted the defect at which the run would meet its tolerance
 */
public record Defect(
    double total, double tangent, double aliasing, double factorShare, double wanted) {
  /** What time stepping adds. */
  public double stepping() {
    return Math.sqrt(Math.max(0, total * total - tangent * tangent - aliasing * aliasing));
  }
}

package org.petnn.core.sum.gram;

import java.io.Serializable;
import org.petnn.core.linalg.Matrix;

/**
 * The block of the Gram matrix that couples two sub-networks, with row ≥ column.
 *
 * @param values of a diagonal block, only the lower triangle
 * @param slice with a diagonal block, the axis's part of the right-hand side; otherwise empty
 */
record GramBlock(int row, int column, Matrix values, double[] slice) implements Serializable {}

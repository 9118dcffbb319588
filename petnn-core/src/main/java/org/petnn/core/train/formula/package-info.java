/**
 * Formulas in numbers: at points, and as trains on a grid, by separation or by cross approximation.
 */
@NullMarked
package org.petnn.core.train.formula;

import org.jspecify.annotations.NullMarked;

package org.petnn.core.expression;

import org.jspecify.annotations.Nullable;
import org.petnn.core.field.Factors;
import org.petnn.core.field.Field;
import org.petnn.core.space.Magnitude;

/**
 * An expression on one grid. Thread-safe. The factors of u must be on that grid and hold the
 * derivatives of {@link Expression#orders}; they may be null if the expression is free of u.
 */
public interface Evaluator {
  Field at(double t, @Nullable Factors u);

  /** The value of an observable. */
  Magnitude number(double t, @Nullable Factors u);
}

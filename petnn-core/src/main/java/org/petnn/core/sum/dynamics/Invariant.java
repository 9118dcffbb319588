package org.petnn.core.sum.dynamics;

import java.util.IdentityHashMap;
import org.petnn.core.expression.Evaluator;
import org.petnn.core.expression.Expression;
import org.petnn.core.field.Factors;
import org.petnn.core.field.Field;
import org.petnn.core.space.Grid;
import org.petnn.core.space.Magnitude;

/** An observable c·integral(f(x, u)) that is held constant. */
public final class Invariant {
  private final Expression observable;
  private final Expression variation;
  private final IdentityHashMap<Grid, Evaluator> values = new IdentityHashMap<>();
  private final IdentityHashMap<Grid, Evaluator> gradients = new IdentityHashMap<>();

  public Invariant(Expression observable, Expression variation) {
    this.observable = observable;
    this.variation = variation;
  }

  public Magnitude value(Factors u) {
    return values.computeIfAbsent(u.grid(), observable::on).number(0, u);
  }

  /** w, such that the value changes by ∫ w δu. */
  public Field gradient(Factors u) {
    return gradients.computeIfAbsent(u.grid(), variation::on).at(0, u);
  }
}

package org.petnn.core.sum.dynamics;

import org.petnn.core.expression.Evaluator;
import org.petnn.core.expression.Expression;
import org.petnn.core.field.Factors;
import org.petnn.core.space.Grid;
import org.petnn.core.sum.gram.Components;
import org.petnn.core.sum.gram.InnerProduct;

/** The right-hand side N of u_t = N(u), and the inner product in which it is projected. */
public interface Dynamics {
  InnerProduct inner();

  /** The highest derivative that N and the inner product need on each axis. */
  int[] orders();

  /** N on a grid. */
  Rate on(Grid grid);

  /** N(u) at a time. */
  interface Rate {
    Components at(double t, Factors u);
  }

  /** An equation that the user typed, projected in L². */
  static Dynamics of(Expression equation) {
    return new Dynamics() {
      @Override
      public InnerProduct inner() {
        return InnerProduct.l2(orders().length);
      }

      @Override
      public int[] orders() {
        return equation.orders();
      }

      @Override
      public Rate on(Grid grid) {
        Evaluator evaluator = equation.on(grid);
        return (t, u) -> Components.of(evaluator.at(t, u));
      }
    };
  }
}

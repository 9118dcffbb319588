package org.petnn.core.sum;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;

import org.junit.jupiter.api.Test;
import org.petnn.core.field.Factors;
import org.petnn.core.linalg.Threads;
import org.petnn.core.linalg.Vectors;
import org.petnn.core.problem.Equation;
import org.petnn.core.problem.InvalidProblemException;
import org.petnn.core.problem.Settings;
import org.petnn.core.space.Box;
import org.petnn.core.space.Grid;
import org.petnn.core.space.Rule;

class NavierStokesTest {
  private static final Box TORUS = Box.cube(2, Trial.CIRCLE);

  @Test
  void taylorGreenVortexDecays() {
    Trial trial =
        new Trial(TORUS, new Equation.NavierStokes(10, "0", "0"), "2*sin(x)*sin(y)", 1)
            .exact("2*sin(x)*sin(y)*exp(-t/5)");
    assertThat(trial.solve().last().relError()).isLessThan(1e-6);
  }

  /** ω_t = Δω/Re + curl f, and the force's gradient part is taken up by the pressure. */
  @Test
  void forcingSpinsUpAShearFlowFromRest() {
    Trial trial =
        new Trial(TORUS, new Equation.NavierStokes(4, "sin(2*y) + cos(x)", "0"), "0", 1)
            .exact("-2*cos(2*y)*(1 - exp(-t))");
    assertThat(trial.solve().last().relError()).isLessThan(1e-5);
  }

  @Test
  void advectionAgreesWithAFourierGalerkinSolution() {
    double end = 0.4;
    Trial trial =
        new Trial(TORUS, new Equation.NavierStokes(20, "0", "0"), "cos(x) + 2*cos(2*y)", end)
            .scheme(Settings.Scheme.AUTO, null, 1e-5);
    Grid grid = Grid.of(TORUS, axis -> Rule.trapezoid(axis, 16));
    Factors psi =
        trial.solve().network().evaluate(grid, new int[] {2, 2}, Threads.SERIAL).factors();
    double[] vorticity =
        psi.derivative(new int[] {2, 0}).plus(psi.derivative(new int[] {0, 2})).times(-1).values();

    Galerkin reference = new Galerkin(1.0 / 20);
    double[] expected = reference.values(reference.advance(end), grid);
    assertThat(vorticity).containsExactly(expected, within(2e-4));
    // Without advection the two waves would only decay.
    double unadvected =
        Math.exp(-end / 20) * Math.cos(grid.rule(0).nodes()[4])
            + 2 * Math.exp(-end / 5) * Math.cos(2 * grid.rule(1).nodes()[2]);
    assertThat(Math.abs(expected[4 * 16 + 2] - unadvected)).isGreaterThan(0.1);
  }

  @Test
  void refusesWhatAPeriodicStreamFunctionCannotHold() {
    assertThatThrownBy(
            new Trial(TORUS, new Equation.NavierStokes(10, "0", "0"), "1 + sin(x)", 1)::plan)
        .isInstanceOf(InvalidProblemException.class)
        .hasMessageContaining("vorticity has the mean 1.00");
    assertThatThrownBy(new Trial(TORUS, new Equation.NavierStokes(10, "1", "0"), "sin(x)", 1)::plan)
        .hasMessageContaining("forcing");
    assertThatThrownBy(
            new Trial(
                    Box.cube(3, Trial.CIRCLE), new Equation.NavierStokes(10, "0", "0"), "sin(x)", 1)
                ::plan)
        .hasMessageContaining("dimension");
  }

  /**
   * The vorticity equation for ω = Σ_k a_k cos(k·x), with the convolution written out: da_k/dt =
   * −ν|k|² a_k − Σ_{p+q=k} (p_x q_y − p_y q_x) a_p a_q / |p|². It shares no code with the solver.
   */
  private record Galerkin(double viscosity) {
    private static final int MODES = 10;
    private static final int SIDE = 2 * MODES + 1;
    private static final int STEPS = 20;

    double[] advance(double end) {
      double[] a = new double[SIDE * SIDE];
      for (int sign : new int[] {-1, 1}) {
        a[at(sign, 0)] = 0.5;
        a[at(0, 2 * sign)] = 1;
      }
      double h = end / STEPS;
      for (int step = 0; step < STEPS; step++) {
        double[] k1 = rate(a);
        double[] k2 = rate(Vectors.sum(a, h / 2, k1));
        double[] k3 = rate(Vectors.sum(a, h / 2, k2));
        double[] k4 = rate(Vectors.sum(a, h, k3));
        a =
            Vectors.sum(
                Vectors.sum(a, h / 6, Vectors.sum(k1, 1, k4)), h / 3, Vectors.sum(k2, 1, k3));
      }
      return a;
    }

    double[] values(double[] a, Grid grid) {
      double[] nodes = grid.rule(0).nodes();
      double[] values = new double[nodes.length * nodes.length];
      for (int n = 0; n < values.length; n++) {
        for (int k = 0; k < a.length; k++) {
          values[n] +=
              a[k] * Math.cos(kx(k) * nodes[n / nodes.length] + ky(k) * nodes[n % nodes.length]);
        }
      }
      return values;
    }

    private double[] rate(double[] a) {
      double[] rate = new double[a.length];
      for (int p = 0; p < a.length; p++) {
        double square = kx(p) * kx(p) + ky(p) * ky(p);
        rate[p] -= viscosity * square * a[p];
        for (int q = 0; q < a.length && square > 0; q++) {
          if (Math.abs(kx(p) + kx(q)) <= MODES && Math.abs(ky(p) + ky(q)) <= MODES) {
            rate[at(kx(p) + kx(q), ky(p) + ky(q))] -=
                (kx(p) * ky(q) - ky(p) * kx(q)) * a[p] * a[q] / square;
          }
        }
      }
      return rate;
    }

    private static int at(int kx, int ky) {
      return (kx + MODES) * SIDE + ky + MODES;
    }

    private static int kx(int index) {
      return index / SIDE - MODES;
    }

    private static int ky(int index) {
      return index % SIDE - MODES;
    }
  }
}

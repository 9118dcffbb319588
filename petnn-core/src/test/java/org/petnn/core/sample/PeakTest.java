package org.petnn.core.sample;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.util.Arrays;
import org.junit.jupiter.api.Test;
import org.petnn.core.field.Field;
import org.petnn.core.field.Train;
import org.petnn.core.linalg.Vectors;
import org.petnn.core.space.Axis;
import org.petnn.core.space.Boundary;
import org.petnn.core.space.Box;
import org.petnn.core.space.Grid;
import org.petnn.core.space.Magnitude;
import org.petnn.core.space.Rule;

class PeakTest {
  @Test
  void findsTheHigherOfTwoNarrowBumpsInAThousandDimensions() {
    Axis axis = new Axis(-1, 1, Boundary.DIRICHLET);
    Grid grid = Grid.of(Box.cube(1000, axis), a -> Rule.trapezoid(a, 21));
    double[][][] factors = new double[1000][][];
    Arrays.setAll(factors, i -> new double[][] {bump(grid, -0.5), bump(grid, 0.3)});
    factors[0] = new double[][] {Vectors.filled(21, 1), Vectors.filled(21, -2)};

    Peak peak = Peak.of(Field.of(grid, Train.canonical(factors, Magnitude.ONE)));

    assertThat(Arrays.copyOfRange(peak.point(), 1, 1000))
        .containsExactly(Vectors.filled(999, 0.3), within(1e-12));
    assertThat(peak.livelyAxes()).containsExactly(1, 2);
  }

  private static double[] bump(Grid grid, double centre) {
    return Arrays.stream(grid.rule(0).nodes())
        .map(x -> Math.exp(-30 * (x - centre) * (x - centre)))
        .toArray();
  }
}

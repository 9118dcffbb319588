package org.petnn.core.sum.fit;

import java.util.Arrays;
import java.util.Random;
import org.petnn.core.field.Field;
import org.petnn.core.linalg.Threads;
import org.petnn.core.linalg.Vectors;
import org.petnn.core.space.Grid;
import org.petnn.core.sum.network.Seeds;

/** Typical cross-sections of a field along each axis. */
public final class Profiles {
  private static final int COUNT = 2;

  private Profiles() {}

  /**
   * The field integrated over all other axes against a few products: [axis][product][node]. They
   * are products of the field itself, shaken so that none of its terms is orthogonal to them.
   */
  public static double[][][] of(Field field) {
    Grid grid = field.grid();
    Random random = Seeds.of(0);
    Terms own = field.separated() ? Expansion.sample(field, COUNT, random) : null;
    double[][][] tests = new double[grid.dimension()][own == null ? COUNT : own.count()][];
    for (int axis = 0; axis < tests.length; axis++) {
      for (int j = 0; j < tests[axis].length; j++) {
        double[] noise = new double[grid.rule(axis).size()];
        Arrays.setAll(noise, x -> random.nextGaussian());
        tests[axis][j] =
            own == null ? noise : Vectors.sum(own.shapes()[axis][j], 1.0 / tests.length, noise);
      }
    }
    return field.contract(tests, field.rms().exponent(), Threads.SERIAL);
  }
}

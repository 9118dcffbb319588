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

  /** The share of a field's square that lies in the tangent space of the products, at a product. */
  public static double tangentShare(Field product, Field field) {
    if (field.rms().isZero()) {
      return 1;
    }
    double[][][] factors = new CanonicalFit(product, 0, Threads.SERIAL).terms(1, 0).shapes();
    double[][][] loads = field.contract(factors, field.rms().exponent(), Threads.SERIAL);
    // Each axis's load is the product's own part, which counts once, and a part orthogonal to it.
    double along = Math.pow(field.grid().rule(0).mean(loads[0][0], factors[0][0]), 2);
    double square = along;
    for (int axis = 0; axis < loads.length; axis++) {
      square += field.grid().rule(axis).mean(loads[axis][0], loads[axis][0]) - along;
    }
    return square / Math.pow(field.rms().inUnitsOf(field.rms().exponent()), 2);
  }
}

package org.petnn.core.sum.network;

import java.util.Random;
import java.util.SplittableRandom;

/** Independent random streams, each named by a few numbers, and the same on every JVM. */
public final class Seeds {
  private Seeds() {}

  public static Random of(long... name) {
    long state = 0;
    for (long part : name) {
      state = new SplittableRandom(state ^ part).nextLong();
    }
    return new Random(state);
  }
}

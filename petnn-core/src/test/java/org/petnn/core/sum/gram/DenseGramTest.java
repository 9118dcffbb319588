package org.petnn.core.sum.gram;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.util.ArrayList;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;
import org.petnn.core.linalg.Products;
import org.petnn.core.linalg.Threads;
import org.petnn.core.linalg.Vectors;
import org.petnn.core.run.Workers;
import org.petnn.core.sum.network.Evaluation;

class DenseGramTest {
  @ParameterizedTest
  @EnumSource(GramCase.class)
  void equalsSumsOverTheFullGrid(GramCase sample) {
    Evaluation u = sample.state();
    FullGridSums sums = new FullGridSums(u, sample.subset(u), sample.inner());
    double[] gram = GramCase.flat(sums.gram());
    double[] b =
        sums.rightHandSide(sample.load(u.grid()).stream().map(FullGridSums::expand).toList());
    for (Products products : Products.values()) {
      try (Threads threads = new Threads(2);
          DenseGram dense =
              DenseGram.assemble(
                  u.factors(), sample.inner(), sample.work(u), products, Workers.on(threads))) {
        dense.matrix().mirrorLower();
        assertThat(dense.matrix().toArray())
            .containsExactly(gram, within(1e-9 * Vectors.maxAbs(gram)));
        assertThat(GramCase.flat(dense.rightHandSide()))
            .containsExactly(b, within(1e-9 * Vectors.maxAbs(b)));
      }
    }
  }

  @Test
  void theCaseWithZeroOverlapsHasThem() {
    Evaluation u = GramCase.ZERO_OVERLAPS.state();
    double[][] factors = u.factors().on(0, 0);
    assertThat(u.grid().rule(0).mean(factors[0], factors[1])).isCloseTo(0, within(1e-15));
  }

  @Test
  void tilingChangesNoBit() {
    GramCase sample = GramCase.FIVE_AXES;
    Evaluation u = sample.state();
    List<double[]> results = new ArrayList<>();
    for (int count : new int[] {1, 2, 7}) {
      try (Threads threads = new Threads(count);
          DenseGram dense =
              DenseGram.assemble(
                  u.factors(),
                  sample.inner(),
                  sample.work(u),
                  Products.FASTEST,
                  Workers.on(threads))) {
        dense.matrix().mirrorLower();
        results.add(dense.matrix().toArray());
      }
    }
    assertThat(results.get(1)).isEqualTo(results.get(0)).isEqualTo(results.get(2));
  }
}

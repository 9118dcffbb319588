package org.petnn.core.run;

import java.util.List;
import java.util.Map;
import org.petnn.core.problem.Problem;
import org.petnn.core.problem.Settings;

/** A validated problem with its defaults chosen, ready to run. Making one takes no long work. */
public interface Plan {
  Problem problem();

  /** The settings with every default filled in. What stays null is controlled during the run. */
  Settings settings();

  /** What is understood, as label and text: the equation, the unknowns, the quadrature. */
  Map<String, String> description();

  /** Doubts about the problem itself, to be shown before the run. */
  List<String> warnings();

  /** What a reader of the result should know, although it casts no doubt on the accuracy. */
  default List<String> notes() {
    return List.of();
  }

  Cost cost();

  Evolution begin(Workers workers);
}

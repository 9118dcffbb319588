package org.petnn.core.run;

import java.io.Serializable;
import java.util.Map;
import org.petnn.core.field.Approximation;

/**
 * Everything that a run needs to go on: storing a state and stepping from the stored copy gives the
 * same bits as not stopping.
 *
 * @param saved whether t is one of the times that the user asked to have saved
 * @param memory the numbers that the controllers and the error bound carry, by name; any double,
 *     infinities too
 */
public record State(
    double t,
    long steps,
    long stages,
    boolean saved,
    Approximation solution,
    Map<String, Double> memory)
    implements Serializable {}

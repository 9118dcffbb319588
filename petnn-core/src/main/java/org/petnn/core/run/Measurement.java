package org.petnn.core.run;

import java.io.Serializable;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;
import org.petnn.core.space.Magnitude;

/**
 * What is known of a state. Norms are L² over the box, and null means unknown.
 *
 * @param dt the step that led here
 * @param defect the norm of u_t − N(u) over that step
 * @param fitError the relative error of the initial fit
 * @param errorEstimate the fit error and the relative defect added up over time: a guide where
 *     there is neither a bound nor an exact solution
 * @param warnings why the result may be less accurate than was asked, each with the key to change
 */
public record Measurement(
    @Nullable Double dt,
    Magnitude norm,
    @Nullable Magnitude absError,
    @Nullable Double relError,
    @Nullable Magnitude defect,
    @Nullable Magnitude errorBound,
    @Nullable Double fitError,
    @Nullable Double errorEstimate,
    Map<String, Magnitude> observables,
    List<String> warnings)
    implements Serializable {}

package org.petnn.core.sum;

import java.util.LinkedHashMap;
import java.util.Map;
import java.util.function.Function;
import org.petnn.core.expression.Expression;
import org.petnn.core.field.Factors;
import org.petnn.core.field.Field;
import org.petnn.core.linalg.Threads;
import org.petnn.core.run.ErrorNorms;
import org.petnn.core.run.Measurement;
import org.petnn.core.run.SolutionFields;
import org.petnn.core.run.State;
import org.petnn.core.space.Grid;
import org.petnn.core.space.Magnitude;
import org.petnn.core.sum.network.TensorNetwork;

/** Measures a state. Nothing that it finds flows back into the run. */
record Meter(PetnnPlan plan, Grid grid, Threads threads) {
  Measurement measure(State state, RunMemory memory) {
    TensorNetwork network = (TensorNetwork) state.solution();
    SolutionFields fields = plan.fields();
    Expression shown = fields.scope().field("field", fields.defaultField());
    Function<Grid, Field> solution =
        on -> shown.on(on).at(state.t(), network.evaluate(on, shown.orders(), threads).factors());

    ErrorNorms errors = ErrorNorms.of(fields.exact(state.t(), grid), solution);
    Map<String, Magnitude> observables = new LinkedHashMap<>();
    plan.observables()
        .forEach(
            (name, observable) -> {
              Factors u = network.evaluate(grid, observable.orders(), threads).factors();
              observables.put(name, observable.on(grid).number(state.t(), u));
            });

    Magnitude toNorm = grid.box().volume().sqrt();
    ErrorBudget budget = memory.budget();
    boolean stepped = state.steps() > 0;
    return new Measurement(
        stepped ? memory.dt() : null,
        solution.apply(grid).norm(),
        errors.absolute(),
        errors.relative(),
        stepped ? memory.defect().times(toNorm) : null,
        plan.growthRate().isPresent() ? budget.bound().times(toNorm) : null,
        budget.fitError(),
        Math.max(budget.relative(), plan.coverage().blindSpot() == null ? 0 : 1),
        observables,
        AccuracyWarnings.warnings(
            plan, network.architecture(), budget, state.t() == plan.settings().time().end()));
  }
}

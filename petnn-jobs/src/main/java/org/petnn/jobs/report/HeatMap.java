package org.petnn.jobs.report;

import com.fasterxml.jackson.core.JsonGenerator;
import java.io.IOException;
import java.util.Arrays;
import java.util.DoubleSummaryStatistics;
import org.petnn.core.sample.Slice;
import org.petnn.core.space.Axis;

/**
 * Finite values on a slice along two axes, with a colour bar.
 *
 * @param signed whether the colours are centred on zero, whatever the values
 */
record HeatMap(Slice slice, double[] values, boolean signed) implements Chart {
  /** Values are stored as whole numbers up to this, which is finer than the colours. */
  private static final int TOP_LEVEL = 998;

  @Override
  public String kind() {
    return "heat";
  }

  @Override
  public void describe(JsonGenerator json) throws IOException {
    DoubleSummaryStatistics range = Arrays.stream(values).summaryStatistics();
    double span = Math.max(range.getMax() - range.getMin(), Double.MIN_VALUE);
    side(json, "x", slice.axes().get(0));
    side(json, "y", slice.axes().get(1));
    json.writeNumberField("points", slice.points());
    json.writeBooleanField("signed", signed);
    json.writeNumberField("low", range.getMin());
    json.writeNumberField("high", range.getMax());
    json.writeNumberField("top", TOP_LEVEL);
    json.writeArrayFieldStart("levels");
    for (double value : values) {
      json.writeNumber(Math.round((value - range.getMin()) / span * TOP_LEVEL));
    }
    json.writeEndArray();
  }

  private void side(JsonGenerator json, String field, int index) throws IOException {
    Axis axis = slice.grid().box().axis(index);
    json.writeObjectFieldStart(field);
    json.writeStringField("name", Wording.coordinate(index));
    json.writeNumberField("lower", axis.lower());
    json.writeNumberField("upper", axis.upper());
    json.writeBooleanField("periodic", axis.periodic());
    json.writeEndObject();
  }
}

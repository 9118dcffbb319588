package org.petnn.jobs.report;

import com.fasterxml.jackson.core.JsonGenerator;
import java.io.IOException;
import java.util.Map;

/** Durations by name, as horizontal bars in the map's order. */
record BarChart(Map<String, Double> seconds) implements Chart {
  @Override
  public String kind() {
    return "bars";
  }

  @Override
  public void describe(JsonGenerator json) throws IOException {
    json.writeFieldName("names");
    json.writeArray(seconds.keySet().toArray(String[]::new), 0, seconds.size());
    json.writeFieldName("seconds");
    json.writeArray(seconds.values().stream().mapToDouble(s -> s).toArray(), 0, seconds.size());
  }
}

package org.petnn.jobs.report;

import com.fasterxml.jackson.core.JsonGenerator;
import java.io.IOException;

/** What a chart shows. The function of {@code report.js} that is named like its kind draws it. */
public interface Chart {
  String kind();

  /** Writes the members of the chart's JSON object. */
  void describe(JsonGenerator json) throws IOException;
}

/**
 * {@code report.html}. Java writes the text and describes the charts; {@code report.js}, among the
 * resources, draws them with ECharts. {@link org.petnn.jobs.report.Reports} is the way in.
 */
@NullMarked
package org.petnn.jobs.report;

import org.jspecify.annotations.NullMarked;

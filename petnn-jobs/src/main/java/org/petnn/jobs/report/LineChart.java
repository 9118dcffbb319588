package org.petnn.jobs.report;

import com.fasterxml.jackson.core.JsonGenerator;
import java.io.IOException;
import java.util.List;

/** Curves or dots. Points that are not finite are left out, and so are series without points. */
public record LineChart(Side x, Side y, List<Series> series) implements Chart {
  public LineChart {
    series = series.stream().filter(one -> !one.points.isEmpty()).toList();
  }

  /** How an axis is laid out. */
  public enum Scale {
    /** Round numbers around the values. */
    LINEAR,
    FROM_ZERO,
    /** From the first value to the last. */
    EXACT,
    /** From zero to the last value. */
    FROM_ZERO_EXACT,
    /** The coordinates are decimal logarithms, so they may stand for more than a double holds. */
    LOG
  }

  /** How a series is drawn. */
  public enum Style {
    SOLID,
    DASHED,
    DOTS
  }

  /** An axis. With categories, a coordinate is an index into them. */
  public record Side(String name, Scale scale, List<String> categories) {
    public Side(String name, Scale scale) {
      this(name, scale, List.of());
    }

    /** The coordinate of a value. */
    public double place(double value) {
      return scale == Scale.LOG ? Math.log10(value) : value;
    }
  }

  /** A point, with a whisker from low to high if those differ, and a label for its tooltip. */
  public record Point(double x, double y, double low, double high, String label) {
    public Point(double x, double y) {
      this(x, y, y, y, "");
    }
  }

  /** A curve or a set of dots, with its name in the legend. */
  public record Series(String name, Style style, List<Point> points) {
    public Series {
      points = points.stream().filter(p -> Double.isFinite(p.x) && Double.isFinite(p.y)).toList();
    }
  }

  public boolean isEmpty() {
    return series.isEmpty();
  }

  @Override
  public String kind() {
    return "lines";
  }

  @Override
  public void describe(JsonGenerator json) throws IOException {
    describe(json, "x", x);
    describe(json, "y", y);
    json.writeArrayFieldStart("series");
    for (Series one : series) {
      json.writeStartObject();
      json.writeStringField("name", one.name);
      json.writeStringField("style", one.style.name());
      json.writeArrayFieldStart("points");
      for (Point point : one.points) {
        describe(json, point);
      }
      json.writeEndArray();
      json.writeEndObject();
    }
    json.writeEndArray();
  }

  private static void describe(JsonGenerator json, String field, Side side) throws IOException {
    json.writeObjectFieldStart(field);
    json.writeStringField("name", side.name);
    json.writeStringField("scale", side.scale.name());
    json.writeFieldName("categories");
    json.writeArray(side.categories.toArray(String[]::new), 0, side.categories.size());
    json.writeEndObject();
  }

  private static void describe(JsonGenerator json, Point point) throws IOException {
    json.writeStartObject();
    json.writeNumberField("x", point.x);
    json.writeNumberField("y", point.y);
    if (point.low < point.high && Double.isFinite(point.high - point.low)) {
      json.writeNumberField("low", point.low);
      json.writeNumberField("high", point.high);
    }
    if (!point.label.isEmpty()) {
      json.writeStringField("label", point.label);
    }
    json.writeEndObject();
  }
}

package org.petnn.jobs.folder;

import com.fasterxml.jackson.core.JsonFactory;
import com.fasterxml.jackson.core.JsonGenerator;
import com.fasterxml.jackson.core.JsonParser;
import com.fasterxml.jackson.core.JsonProcessingException;
import com.fasterxml.jackson.core.JsonToken;
import com.fasterxml.jackson.core.util.DefaultIndenter;
import com.fasterxml.jackson.core.util.DefaultPrettyPrinter;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;
import org.petnn.core.space.Magnitude;
import org.petnn.jobs.config.Format;
import org.petnn.jobs.config.Location;

/**
 * {@code summary.json}, through Jackson's streams: they start far sooner than its mapper, and leave
 * a number past a double's range as text.
 */
final class SummaryJson {
  private static final JsonFactory JSON = new JsonFactory();

  /** Scalars as text, lists and maps of them; a null is left out. */
  private final Map<?, ?> members;

  private SummaryJson(Map<?, ?> members) {
    this.members = members;
  }

  static byte[] write(Summary summary) throws IOException {
    Map<String, @Nullable Object> members = new LinkedHashMap<>();
    members.put("format_version", Format.VERSION);
    members.put("name", summary.name());
    members.put("status", summary.status().word());
    members.put("message", summary.message());
    members.put("warnings", summary.warnings());
    members.put("t", summary.t());
    members.put("steps", summary.steps());
    members.put("stages", summary.stages());
    members.put("fit_error", summary.fitError());
    members.put("abs_error", summary.absError());
    members.put("rel_error", summary.relError());
    members.put("error_bound", summary.errorBound());
    members.put("error_estimate", summary.errorEstimate());
    members.put("wall_seconds", summary.wallSeconds());
    members.put("phase_seconds", summary.phaseSeconds());
    members.put("placement", summary.placement());
    members.put("jobs_by_executor", summary.jobsByExecutor());
    members.put("backend", summary.backend());
    members.put("versions", summary.versions());
    members.put("network_format", summary.networkFormat());
    members.put("max_rank", summary.maxRank());
    members.put("notes", summary.notes());
    ByteArrayOutputStream bytes = new ByteArrayOutputStream();
    try (JsonGenerator out = JSON.createGenerator(bytes)) {
      write(out.setPrettyPrinter(new Layout()), members);
      out.writeRaw('\n');
    }
    return bytes.toByteArray();
  }

  /** Empty if the file is damaged, or is not a summary. */
  static Optional<Summary> read(Location file, byte[] bytes) throws IOException {
    try (JsonParser in = JSON.createParser(bytes)) {
      if (in.nextToken() != JsonToken.START_OBJECT) {
        return Optional.empty();
      }
      SummaryJson json = new SummaryJson(object(in));
      Format.requireKnown(file, Long.parseLong(json.text("format_version")));
      return Optional.of(json.summary());
    } catch (JsonProcessingException | IllegalArgumentException e) {
      return Optional.empty();
    }
  }

  private Summary summary() {
    return new Summary(
        text("name"),
        Status.valueOf(text("status").toUpperCase(Locale.ROOT)),
        text("message"),
        texts("warnings"),
        Double.parseDouble(text("t")),
        Long.parseLong(text("steps")),
        Long.parseLong(text("stages")),
        optional("fit_error", Double::valueOf),
        optional("abs_error", Magnitude::parse),
        optional("rel_error", Double::valueOf),
        optional("error_bound", Magnitude::parse),
        optional("error_estimate", Double::valueOf),
        Double.parseDouble(text("wall_seconds")),
        map("phase_seconds", Double::valueOf),
        text("placement"),
        map("jobs_by_executor", Long::valueOf),
        text("backend"),
        map("versions", version -> version),
        texts("notes"),
        optional("network_format", format -> format),
        optional("max_rank", Integer::valueOf));
  }

  private List<String> texts(String name) {
    return members.get(name) instanceof List<?> list
        ? list.stream().map(String::valueOf).toList()
        : List.of();
  }

  private String text(String name) {
    return members.get(name) instanceof String text ? text : "";
  }

  private <T> @Nullable T optional(String name, Function<String, T> parse) {
    return members.get(name) instanceof String text ? parse.apply(text) : null;
  }

  private <T> Map<String, T> map(String name, Function<String, T> parse) {
    Map<String, T> parsed = new LinkedHashMap<>();
    if (members.get(name) instanceof Map<?, ?> map) {
      map.forEach((key, value) -> parsed.put(key.toString(), parse.apply(value.toString())));
    }
    return parsed;
  }

  private static Map<String, Object> object(JsonParser in) throws IOException {
    Map<String, Object> object = new LinkedHashMap<>();
    while (in.nextToken() == JsonToken.FIELD_NAME) {
      String name = in.getText();
      if (in.nextToken() != JsonToken.VALUE_NULL) {
        object.put(name, value(in));
      }
    }
    return object;
  }

  private static Object value(JsonParser in) throws IOException {
    if (in.currentToken() != JsonToken.START_ARRAY) {
      return in.currentToken() == JsonToken.START_OBJECT ? object(in) : in.getText();
    }
    List<Object> items = new ArrayList<>();
    while (in.nextToken() != JsonToken.END_ARRAY) {
      items.add(value(in));
    }
    return items;
  }

  private static void write(JsonGenerator out, @Nullable Object value) throws IOException {
    if (value instanceof Map<?, ?> map) {
      out.writeStartObject();
      for (Map.Entry<?, ?> member : map.entrySet()) {
        out.writeFieldName(member.getKey().toString());
        write(out, member.getValue());
      }
      out.writeEndObject();
    } else if (value instanceof List<?> list) {
      out.writeStartArray();
      for (Object item : list) {
        write(out, item);
      }
      out.writeEndArray();
    } else if (value instanceof Double number) {
      write(out, Magnitude.of(number));
    } else if (value instanceof String text) {
      out.writeString(text);
    } else if (value == null || (value instanceof Magnitude number && !number.isFinite())) {
      out.writeNull(); // JSON has no infinity.
    } else {
      out.writeNumber(value.toString());
    }
  }

  /** A member or an item a line, as {@code "name": value}. */
  private static final class Layout extends DefaultPrettyPrinter {
    private static final long serialVersionUID = 1L;

    Layout() {
      indentArraysWith(DefaultIndenter.SYSTEM_LINEFEED_INSTANCE);
    }

    @Override
    public void writeObjectFieldValueSeparator(JsonGenerator out) throws IOException {
      out.writeRaw(": ");
    }
  }
}

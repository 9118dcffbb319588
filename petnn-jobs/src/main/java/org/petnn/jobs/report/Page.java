package org.petnn.jobs.report;

import static java.nio.charset.StandardCharsets.UTF_8;

import com.fasterxml.jackson.core.JsonFactory;
import com.fasterxml.jackson.core.JsonGenerator;
import java.io.ByteArrayOutputStream;
import java.io.FileNotFoundException;
import java.io.IOException;
import java.io.InputStream;
import java.io.StringWriter;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;

/** One self-contained page: its sections, its charts, and the style and scripts that show them. */
public final class Page {
  /** The "common" build has all that the reports use, at two thirds of the full one's size. */
  private static final String ECHARTS =
      "/META-INF/resources/webjars/echarts/5.3.1/dist/echarts.common.min.js";

  /** The content security policy holds the page to its promise of using no network. */
  private static final String HEAD =
      """
      <!DOCTYPE html>
      <html lang="en">
      <head>
      <meta charset="utf-8">
      <meta name="viewport" content="width=device-width, initial-scale=1">
      <meta http-equiv="Content-Security-Policy" content="default-src 'none'; img-src data:; \
      style-src 'unsafe-inline'; script-src 'unsafe-inline'">
      <link rel="icon" href="data:,">
      """;

  private final String title;
  private final Html main = Html.tag("main");
  private final List<Chart> charts = new ArrayList<>();

  /** How a verdict looks. The names are classes of the style sheet. */
  public enum Tone {
    GOOD("good"),
    DOUBTFUL("doubtful"),
    BAD("bad");

    final String style;

    Tone(String style) {
      this.style = style;
    }
  }

  public Page(String kind, String title) {
    this.title = title;
    main.add(Html.tag("p", "kind").text(kind)).add(Html.tag("h1").text(title));
  }

  /** The first section: a headline, a sentence, the main figures, and any warnings. */
  public void verdict(
      Tone tone, String headline, String text, Map<String, String> figures, List<String> warnings) {
    Html row = Html.tag("dl", "figures");
    figures.forEach(
        (label, figure) ->
            row.add(
                Html.tag("div").add(Html.tag("dt").text(label)).add(Html.tag("dd").text(figure))));
    Html section = Html.tag("section", "verdict " + tone.style).add(Html.tag("h2").text(headline));
    if (!text.isEmpty()) {
      section.add(Html.tag("p").text(text));
    }
    section.add(row);
    if (!warnings.isEmpty()) {
      Html list = Html.tag("ul", "warnings " + Tone.DOUBTFUL.style);
      warnings.forEach(warning -> list.add(Html.tag("li").text(warning)));
      section.add(list);
    }
    main.add(section);
  }

  /** A further section, with a note under its heading unless that is empty. */
  public void section(String heading, String note, Html... parts) {
    Html section = Html.tag("section").add(Html.tag("h2").text(heading));
    if (!note.isEmpty()) {
      section.add(Html.tag("p", "note").text(note));
    }
    for (Html part : parts) {
      section.add(part);
    }
    main.add(section);
  }

  /** A chart under its caption, for the caller to place. */
  Html figure(String caption, String detail, Chart chart) {
    return Html.tag("figure")
        .add(
            Html.tag("figcaption")
                .text(caption)
                .add(Html.tag("small").set("title", detail).text(detail)))
        .add(drawing(caption, chart));
  }

  /** A chart by itself, with a label for screen readers. */
  Html drawing(String label, Chart chart) {
    charts.add(chart);
    return Html.tag("div", "chart " + chart.kind())
        .set("data-chart", Integer.toString(charts.size() - 1))
        .set("role", "img")
        .set("aria-label", label);
  }

  /** Appends a {@link #figure} to a list, if the chart has anything to show. */
  public void addUnlessEmpty(List<Html> figures, String caption, String detail, LineChart chart) {
    if (!chart.isEmpty()) {
      figures.add(figure(caption, detail, chart));
    }
  }

  public byte[] toBytes() throws IOException {
    ByteArrayOutputStream out = new ByteArrayOutputStream(1 << 20);
    out.write((HEAD + Html.tag("title").text(title + " · petnn") + "\n<style>\n").getBytes(UTF_8));
    copy("report.css", out);
    out.write(("</style>\n</head>\n<body>\n" + main + "\n").getBytes(UTF_8));
    out.write(
        ("<script type=\"application/json\" id=\"charts\">" + chartsAsJson()).getBytes(UTF_8));
    for (String script : List.of(ECHARTS, "report.js")) {
      out.write("</script>\n<script>\n".getBytes(UTF_8));
      copy(script, out);
    }
    out.write("</script>\n</body>\n</html>\n".getBytes(UTF_8));
    return out.toByteArray();
  }

  /** With no "&lt;" in it, no label can end the script element or open a comment. */
  private String chartsAsJson() throws IOException {
    StringWriter text = new StringWriter();
    try (JsonGenerator json = new JsonFactory().createGenerator(text)) {
      json.writeStartArray();
      for (Chart chart : charts) {
        json.writeStartObject();
        json.writeStringField("kind", chart.kind());
        chart.describe(json);
        json.writeEndObject();
      }
      json.writeEndArray();
    }
    return text.toString().replace("<", "\\u003c");
  }

  private static void copy(String resource, ByteArrayOutputStream out) throws IOException {
    try (InputStream in = Page.class.getResourceAsStream(resource)) {
      if (in == null) {
        throw new FileNotFoundException(resource + " is not on the class path");
      }
      in.transferTo(out);
    }
  }
}

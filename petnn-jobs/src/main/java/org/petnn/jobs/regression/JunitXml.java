package org.petnn.jobs.regression;

import java.io.ByteArrayOutputStream;
import java.util.Locale;
import java.util.Optional;
import java.util.regex.Pattern;
import javax.xml.stream.XMLOutputFactory;
import javax.xml.stream.XMLStreamException;
import javax.xml.stream.XMLStreamWriter;
import org.jspecify.annotations.Nullable;
import org.petnn.jobs.folder.SweepResults.Row;

/** A comparison as CI servers read it: a test case a member, and a failure a regression. */
public final class JunitXml {
  /** What XML 1.0 has no way to write. */
  private static final Pattern ILLEGAL = Pattern.compile("[\\p{Cc}\\p{Cs}\\x{FFFE}\\x{FFFF}]");

  private JunitXml() {}

  /** The document, in UTF-8. */
  public static byte[] of(Comparison comparison) {
    ByteArrayOutputStream bytes = new ByteArrayOutputStream();
    try {
      XMLStreamWriter xml =
          XMLOutputFactory.newDefaultFactory().createXMLStreamWriter(bytes, "UTF-8");
      xml.writeStartDocument("UTF-8", "1.0");
      xml.writeCharacters("\n");
      xml.writeStartElement("testsuite");
      xml.writeAttribute("name", legal(comparison.name()));
      xml.writeAttribute("tests", Integer.toString(comparison.verdicts().size()));
      xml.writeAttribute("failures", Long.toString(comparison.regressions()));
      xml.writeAttribute("errors", "0");
      xml.writeAttribute("skipped", "0");
      xml.writeAttribute(
          "time", time(comparison.verdicts().stream().mapToDouble(JunitXml::seconds).sum()));
      for (Verdict verdict : comparison.verdicts()) {
        xml.writeCharacters("\n  ");
        testCase(xml, comparison.name(), verdict);
      }
      xml.writeCharacters("\n");
      xml.writeEndElement();
      xml.writeCharacters("\n");
      xml.flush();
    } catch (XMLStreamException e) {
      throw new IllegalStateException("Writing to memory failed", e);
    }
    return bytes.toByteArray();
  }

  private static void testCase(XMLStreamWriter xml, String suite, Verdict verdict)
      throws XMLStreamException {
    xml.writeStartElement("testcase");
    xml.writeAttribute("classname", legal("petnn." + suite));
    xml.writeAttribute("name", legal(verdict.name()));
    xml.writeAttribute("time", time(seconds(verdict)));
    xml.writeStartElement(verdict.isRegression() ? "failure" : "system-out");
    if (verdict.isRegression()) {
      xml.writeAttribute("message", legal(verdict.reason()));
      xml.writeAttribute("type", "regression");
    }
    xml.writeCharacters(legal(details(verdict)));
    xml.writeEndElement();
    xml.writeEndElement();
  }

  private static String details(Verdict verdict) {
    Measure measure = verdict.measure();
    return verdict.kind().word()
        + (verdict.reason().isEmpty() ? "" : ": " + verdict.reason())
        + (measure == null
            ? ""
            : " (%s: new %s, old %s)"
                .formatted(
                    measure.column(),
                    error(measure, verdict.now()),
                    error(measure, verdict.before())));
  }

  private static String error(Measure measure, @Nullable Row row) {
    return Optional.ofNullable(row).flatMap(measure::of).map(Object::toString).orElse("unknown");
  }

  private static double seconds(Verdict verdict) {
    return Optional.ofNullable(verdict.now()).map(Row::wallSeconds).orElse(0.0);
  }

  private static String time(double seconds) {
    return String.format(Locale.ROOT, "%.3f", seconds);
  }

  private static String legal(String text) {
    return ILLEGAL.matcher(text).replaceAll(" ");
  }
}

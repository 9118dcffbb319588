package org.petnn.jobs.folder;

import com.fasterxml.jackson.core.JsonFactory;
import com.fasterxml.jackson.core.JsonGenerator;
import com.fasterxml.jackson.core.JsonParser;
import com.fasterxml.jackson.core.JsonProcessingException;
import com.fasterxml.jackson.core.JsonToken;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.util.ArrayList;
import java.util.Collection;
import java.util.List;
import org.petnn.jobs.config.BadInputException;
import org.petnn.jobs.config.Format;
import org.petnn.jobs.config.Location;
import org.petnn.spark.storage.Folder;

/**
 * The files of one sweep. They can be read at any time; a writer holds the folder's lock. A sweep
 * of a newer format is refused with a {@link BadInputException}.
 */
public record SweepFolder(Folder folder) {
  public static final String MANIFEST = "sweep.json";
  public static final String RESULTS = "results.csv";

  /** The sweep's own files, as against its members' folders. */
  public static final List<String> FILES = List.of(MANIFEST, RESULTS, RunFolder.REPORT);

  private static final JsonFactory JSON = new JsonFactory();

  private record Manifest(String name, List<String> members) {}

  /** Whether a sweep has started here, however it ended. */
  public boolean holdsSweep() throws IOException {
    return folder.exists(MANIFEST);
  }

  public String name() throws IOException {
    return manifest().name();
  }

  /** Every member that the sweep has had, including those that have since left its grid. */
  public List<String> everyMember() throws IOException {
    return manifest().members();
  }

  /** A member's folder, which does not exist before the member starts. */
  public RunFolder member(String name) {
    return new RunFolder(folder.child(name));
  }

  public SweepResults results() throws IOException {
    manifest();
    if (!folder.exists(RESULTS)) {
      throw new BadInputException(
          this + " has no " + RESULTS + ".", "Resume the sweep to write it again.");
    }
    return SweepResults.parse(location(RESULTS), folder.read(RESULTS));
  }

  public void write(SweepResults results) throws IOException {
    folder.write(RESULTS, results.toCsv());
  }

  /** Marks the folder as a sweep's, and these folders in it as its own. */
  public void writeManifest(String name, Collection<String> members) throws IOException {
    ByteArrayOutputStream bytes = new ByteArrayOutputStream();
    try (JsonGenerator out = JSON.createGenerator(bytes).useDefaultPrettyPrinter()) {
      out.writeStartObject();
      out.writeNumberField("format_version", Format.VERSION);
      out.writeStringField("name", name);
      out.writeFieldName("members");
      out.writeArray(members.toArray(String[]::new), 0, members.size());
      out.writeEndObject();
      out.writeRaw('\n');
    }
    folder.write(MANIFEST, bytes.toByteArray());
  }

  @Override
  public String toString() {
    return folder.toString();
  }

  private Manifest manifest() throws IOException {
    boolean versioned = false;
    String name = "";
    List<String> members = new ArrayList<>();
    try (JsonParser in = JSON.createParser(folder.read(MANIFEST))) {
      in.nextToken();
      for (String field = in.nextFieldName(); field != null; field = in.nextFieldName()) {
        JsonToken value = in.nextToken();
        if (field.equals("format_version")) {
          Format.requireKnown(location(MANIFEST), in.getLongValue());
          versioned = true;
        } else if (field.equals("name")) {
          name = in.getText();
        } else if (field.equals("members") && value == JsonToken.START_ARRAY) {
          while (in.nextToken() == JsonToken.VALUE_STRING) {
            members.add(in.getText());
          }
        }
        in.skipChildren();
      }
    } catch (JsonProcessingException e) {
      throw damaged();
    }
    if (!versioned || !members.stream().allMatch(member -> member.matches("[^./][^/]*"))) {
      throw damaged();
    }
    return new Manifest(name, members);
  }

  private BadInputException damaged() {
    return location(MANIFEST)
        .error(
            "This is not the file that 'petnn sweep' writes, or it is damaged.",
            "If the folder holds a sweep, remove this file, results.csv and report.html, and"
                + " resume the sweep to write them again.");
  }

  private Location location(String name) {
    return Location.of(folder.child(name).toString());
  }
}

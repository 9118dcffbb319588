package org.petnn.jobs.eval;

import java.io.IOException;
import java.io.Reader;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.regex.Pattern;
import org.apache.commons.csv.CSVFormat;
import org.apache.commons.csv.CSVParser;
import org.apache.commons.csv.CSVRecord;

/** What stands between a row's cells. The comma comes late, since it is also a decimal mark. */
enum Delimiter {
  SEMICOLON(';'),
  TAB('\t'),
  BAR('|'),
  COMMA(','),
  SPACES(' ');

  private static final Pattern BLANKS = Pattern.compile("[\\h]+");

  private final char mark;

  Delimiter(char mark) {
    this.mark = mark;
  }

  /** Blank rows are kept, so that a record's number is its row in a spreadsheet. */
  CSVParser parse(Reader text) throws IOException {
    return CSVFormat.DEFAULT
        .builder()
        .setDelimiter(mark)
        .setIgnoreEmptyLines(false)
        .setIgnoreSurroundingSpaces(this != SPACES)
        .setTrailingData(true)
        .get()
        .parse(text);
  }

  /** The trimmed cells, without empty ones at the end. */
  List<String> cells(CSVRecord row) {
    List<String> cells = new ArrayList<>(row.size());
    for (String cell : row.values()) {
      if (this == SPACES) {
        Arrays.stream(BLANKS.split(cell)).filter(part -> !part.isEmpty()).forEach(cells::add);
      } else {
        cells.add(trimmed(cell));
      }
    }
    while (!cells.isEmpty() && cells.get(cells.size() - 1).isEmpty()) {
      cells.remove(cells.size() - 1);
    }
    return cells;
  }

  /** Files that were joined have byte-order marks inside. */
  private static String trimmed(String cell) {
    return cell.replace('\u00a0', ' ').replace("\ufeff", "").replace("\u001a", "").strip();
  }
}

package org.petnn.jobs.config;

import java.util.Locale;
import java.util.regex.Pattern;

/** Text written so that any YAML reader gets the same text back. */
final class YamlText {
  private static final Pattern SAFE = Pattern.compile("(\\p{L}|[(/]|-?\\w)[ -~\\p{L}]*+");
  private static final Pattern SPECIAL =
      Pattern.compile(
          ": | #|[: ]$|^(null|true|false|yes|no|on|off|[-+.:\\d][-+.:\\w]*+)$",
          Pattern.CASE_INSENSITIVE);
  private static final Pattern LIST_SYNTAX = Pattern.compile("[,\\[\\]{}?:]");

  private YamlText() {}

  /** For a key or for the value after one. */
  static String alone(String text) {
    return SAFE.matcher(text).matches() && !SPECIAL.matcher(text).find() ? text : quoted(text);
  }

  /** For an item between brackets or braces. */
  static String inList(String text) {
    return LIST_SYNTAX.matcher(text).find() ? quoted(text) : alone(text);
  }

  private static String quoted(String text) {
    StringBuilder quoted = new StringBuilder("\"");
    for (int at = 0; at < text.length(); at++) {
      char c = text.charAt(at);
      if (c == '"' || c == '\\') {
        quoted.append('\\').append(c);
      } else if (c == '\n') {
        quoted.append("\\n");
      } else if (Character.isISOControl(c) || (c != ' ' && SavedText.isInvisible(c))) {
        quoted.append(String.format(Locale.ROOT, "\\u%04x", (int) c));
      } else {
        quoted.append(c);
      }
    }
    return quoted.append('"').toString();
  }
}

package org.petnn.core.expression.syntax;

/** A word of the language in its plain spelling, and where it stands in the text. */
record Token(Type type, String spelling, int start, int end) {
  enum Type {
    NUMBER,
    NAME,
    SYMBOL,
    END
  }

  boolean is(String symbol) {
    return type == Type.SYMBOL && spelling.equals(symbol);
  }
}

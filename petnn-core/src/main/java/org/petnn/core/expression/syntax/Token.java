package org.petnn.core.expression.syntax;

/** A word of the language in its plain spelling, and where it stands in the text. */
record Token(Sort sort, String spelling, int start, int end) {
  enum Sort {
    NUMBER,
    NAME,
    SYMBOL,
    END
  }

  boolean is(String symbol) {
    return sort == Sort.SYMBOL && spelling.equals(symbol);
  }
}

package org.petnn.jobs.run;

/** What to do about a run that is in the folder already. Without one, all three start anew. */
public enum Start {
  /** Refuse. */
  NEW,
  /** Go on from its newest whole state. */
  RESUME,
  /** Remove its files. */
  FORCE
}

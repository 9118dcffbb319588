package org.petnn.jobs.sweep;

import java.util.List;
import org.petnn.jobs.folder.SweepResults;

/** Watches a sweep. Calls come from any thread, one at a time. */
public interface SweepProgress {
  /** A sentence on what is about to happen. */
  void note(String text);

  void warning(String text);

  /** A member has ended, however it did, as so many of all have. */
  void ended(SweepResults.Row member, List<String> warnings, int ended, int all);

  /** Every few seconds: the members that are running. */
  void running(List<SweepResults.Row> members, int ended, int all);
}

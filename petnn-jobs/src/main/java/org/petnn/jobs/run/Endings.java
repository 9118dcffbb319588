package org.petnn.jobs.run;

import java.io.IOException;
import java.math.BigDecimal;
import java.math.MathContext;
import java.nio.file.AccessDeniedException;
import java.util.List;
import org.apache.hadoop.fs.FileAlreadyExistsException;
import org.apache.hadoop.fs.ParentNotDirectoryException;
import org.apache.logging.log4j.LogManager;
import org.jspecify.annotations.Nullable;
import org.petnn.core.problem.InvalidProblemException;
import org.petnn.core.run.RunFailedException;
import org.petnn.spark.ClusterException;

/** The sentences with which a run ends: when, why, and what to try. */
public final class Endings {
  static final String RUNNING = "The run has not ended. If its process is gone, use --resume.";

  private static final MathContext TIME_DIGITS = new MathContext(6);

  private Endings() {}

  /** A time for people, as {@code 5} or {@code 0.3}. */
  public static String time(double t) {
    BigDecimal rounded = new BigDecimal(t, TIME_DIGITS).stripTrailingZeros();
    return Math.abs(rounded.scale()) > 9 ? rounded.toString() : rounded.toPlainString();
  }

  static String completed(double t, List<String> warnings) {
    if (warnings.isEmpty()) {
      return "Reached t = " + time(t) + ".";
    }
    return "Reached t = %s with %s, so the result may be less accurate than was asked. %s"
        .formatted(
            time(t),
            warnings.size() == 1 ? "a warning" : warnings.size() + " warnings",
            String.join(" ", warnings));
  }

  static String interrupted(double t) {
    return "Interrupted at t = " + time(t) + ". Use --resume to go on from there.";
  }

  static String timedOut(double t, double seconds) {
    return "Interrupted at t = "
        + time(t)
        + ", after the "
        + time(seconds)
        + " s of execution.time_limit. Use --resume to go on from there.";
  }

  static String of(Throwable failure, double t) {
    String when = "At t = " + time(t) + " ";
    if (failure instanceof RunFailedException || failure instanceof InvalidProblemException) {
      return String.valueOf(failure.getMessage());
    } else if (failure instanceof IOException) {
      return when
          + "the run's folder failed. "
          + sentence(failure.getMessage())
          + " The earlier states are whole: check the space and the permissions, then --resume.";
    } else if (failure instanceof ClusterException) {
      return when + "the cluster failed. " + sentence(failure.getMessage()) + " Then use --resume.";
    } else if (failure instanceof OutOfMemoryError) {
      return when
          + "the memory ran out. Raise -Xmx in PETNN_JAVA_OPTS, or spark-submit's --driver-memory,"
          + " then --resume. Or lower network.rank or update.count.";
    }
    LogManager.getLogger(Endings.class).error("An unexpected failure:", failure);
    return when + "the run met an unexpected failure: " + sentence(failure.toString());
  }

  /** Some exceptions have only a path for a message, and their type is the cause. */
  static String cause(IOException failure) {
    if (failure instanceof AccessDeniedException) {
      return "Permission is denied.";
    }
    if (failure instanceof FileAlreadyExistsException
        || failure instanceof ParentNotDirectoryException) {
      return "A file stands where a folder is needed.";
    }
    return sentence(failure.getMessage());
  }

  private static String sentence(@Nullable String text) {
    String line = String.valueOf(text).lines().findFirst().orElse("").strip();
    return line.endsWith(".") ? line : line + ".";
  }
}

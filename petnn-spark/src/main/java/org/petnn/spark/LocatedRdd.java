package org.petnn.spark;

import java.lang.reflect.Method;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.stream.IntStream;
import org.apache.spark.SparkContext;
import org.apache.spark.rdd.RDD;
import scala.Tuple2;
import scala.collection.immutable.$colon$colon;
import scala.collection.immutable.Nil$;
import scala.reflect.ClassTag$;

/**
 * An RDD of one element a partition, each with a preferred location. Spark offers that to Scala
 * only, with a signature that differs between Scala 2.12 and 2.13; one jar serves both by
 * reflection.
 */
final class LocatedRdd {
  private static final Method MAKE_RDD =
      Arrays.stream(SparkContext.class.getMethods())
          .filter(method -> method.getName().equals("makeRDD") && method.getParameterCount() == 2)
          .findFirst()
          .orElseThrow();

  private LocatedRdd() {}

  @SuppressWarnings("unchecked") // The RDD's elements are those that were given.
  static <T> RDD<T> of(SparkContext spark, List<T> elements, List<Optional<String>> locations)
      throws ReflectiveOperationException {
    List<Object> pairs =
        IntStream.range(0, elements.size())
            .<Object>mapToObj(
                n -> new Tuple2<>(elements.get(n), scalaList(locations.get(n).stream().toList())))
            .toList();
    return (RDD<T>) MAKE_RDD.invoke(spark, scalaList(pairs), ClassTag$.MODULE$.Object());
  }

  @SuppressWarnings("unchecked") // Nil is a list of any type.
  private static Object scalaList(List<?> items) {
    var list = (scala.collection.immutable.List<Object>) (Object) Nil$.MODULE$;
    for (int n = items.size() - 1; n >= 0; n--) {
      list = new $colon$colon<Object>(items.get(n), list);
    }
    return list;
  }
}

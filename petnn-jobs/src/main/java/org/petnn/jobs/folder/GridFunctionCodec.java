package org.petnn.jobs.folder;

import java.util.Arrays;
import org.petnn.core.array.ArrayFormatException;
import org.petnn.core.array.NpyArray;
import org.petnn.core.array.Npz;
import org.petnn.core.field.Approximation;
import org.petnn.core.space.Box;
import org.petnn.jobs.comparison.weno.GridFunction;

/** A state of {@code weno5} is the array {@code values}, with an index for each axis. */
final class GridFunctionCodec implements Codec {

  @Override
  public String kind() {
    return "grid";
  }

  @Override
  public boolean stores(Approximation solution) {
    return solution instanceof GridFunction;
  }

  @Override
  public void write(Approximation solution, Npz arrays) {
    GridFunction function = (GridFunction) solution;
    arrays.put(
        "values", NpyArray.shaped(function.values(), shape(function.box(), function.points())));
  }

  @Override
  public Approximation read(Box box, Npz arrays) throws ArrayFormatException {
    NpyArray values = arrays.get("values");
    int points = values.shape()[0];
    if (!Arrays.equals(values.shape(), shape(box, points))) {
      throw new IllegalArgumentException("values does not have one length on every axis");
    }
    return new GridFunction(box, points, values.doubles());
  }

  private static int[] shape(Box box, int points) {
    return box.axes().stream().mapToInt(axis -> points).toArray();
  }
}

package org.petnn.core.run;

import java.io.Serializable;
import java.util.List;
import org.petnn.core.linalg.Threads;

/** Workers that are this process's threads. */
record LocalWorkers(Threads threads, int segments) implements Workers {
  @Override
  public <R extends Serializable> List<R> run(List<? extends Job<R>> jobs) {
    return threads.map(jobs.size(), index -> jobs.get(index).run());
  }

  @Override
  public <V extends Residents.Value> Residents<V> keep(
      List<? extends Residents.Source<V>> sources) {
    List<V> values = threads.map(sources.size(), index -> sources.get(index).build(threads));
    return new Residents<>() {
      @Override
      public <R extends Serializable> List<R> ask(List<? extends Query<V, R>> queries) {
        return threads.map(values.size(), index -> queries.get(index).on(values.get(index)));
      }

      @Override
      public void close() {
        values.forEach(Value::close);
      }
    };
  }

  @Override
  public int slots() {
    return threads.count();
  }
}

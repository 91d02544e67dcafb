package dev.homefree.bench.workload.micro.sets;

import dev.homefree.Tx;
import dev.homefree.bench.Names;
import dev.homefree.bench.run.scheme.Guard;
import dev.homefree.bench.workload.HeapNeed;
import dev.homefree.bench.workload.Job;
import dev.homefree.bench.workload.LockProblem;
import dev.homefree.bench.workload.Settings;
import dev.homefree.bench.workload.Workload;
import dev.homefree.bench.workload.micro.collections.IntSet;
import dev.homefree.bench.workload.micro.collections.PlainTree;
import dev.homefree.bench.workload.micro.collections.TreeKind;
import dev.homefree.bench.workload.micro.collections.TxHashTable;
import dev.homefree.bench.workload.micro.collections.TxTree;
import java.util.LinkedHashMap;
import java.util.Map;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/** The two data-structure workloads of Levy's thesis. */
public enum SetWorkload implements Workload {
  RBTREE("lookups, inserts and deletes on a red-black tree"),
  HASHTABLE("lookups, inserts and deletes on a chained hash table");

  private static final int DEFAULT_SIZE = 2048;

  private final String description;

  SetWorkload(String description) {
    this.description = description;
  }

  @Override
  public String commandName() {
    return Names.of(this);
  }

  @Override
  public String description() {
    return description;
  }

  @Override
  public LockProblem load(Settings settings) {
    settings.refuseInput(commandName());
    int size = Objects.requireNonNullElse(settings.size(), DEFAULT_SIZE);
    var mix = new Mix(size, settings.updates(), settings.work(), settings.seed());
    HeapNeed.require((this == RBTREE ? 40.0 : 28.0) * size);
    return new SetProblem(this, mix, this == RBTREE ? settings.tree() : null);
  }

  public LockProblem problem(Mix mix) {
    return new SetProblem(this, mix, null);
  }

  private record SetProblem(SetWorkload workload, Mix mix, @Nullable TreeKind tree)
      implements LockProblem {
    @Override
    public Map<String, Object> parameters() {
      var parameters = new LinkedHashMap<String, Object>();
      parameters.put("size", mix.size());
      parameters.put("updates", mix.updates());
      parameters.put("work", mix.work());
      if (tree != null) {
        parameters.put("tree", Names.of(tree));
      }
      return parameters;
    }

    @Override
    public boolean isFinite() {
      return false;
    }

    @Override
    public Job newJob(Guard guard) {
      IntSet<Tx> set =
          switch (workload) {
            case RBTREE -> newTree(guard);
            case HASHTABLE -> new TxHashTable(mix.size());
          };
      return new SetJob(new GuardedSet(set, guard), mix, guard.meter());
    }

    /** A timed baseline gets the tree that its users would write, with no handles at all. */
    private IntSet<Tx> newTree(Guard guard) {
      TreeKind kind = Objects.requireNonNullElse(tree, TreeKind.FRUGAL);
      boolean tracked = guard.elidedLock().isPresent() || guard.machine().isPresent();
      return tracked ? kind.over(new TxTree()) : kind.over(new PlainTree());
    }
  }
}

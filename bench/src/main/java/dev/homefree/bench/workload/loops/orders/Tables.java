package dev.homefree.bench.workload.loops.orders;

import java.util.Map;

/** One form of the database. */
interface Tables {
  // The columns of an order line's row.
  int ITEM = 0;
  int AMOUNT = 1;
  int AUDIT = 2;
  int COLUMNS = 3;

  void reset();

  /** The tables that the loop writes, each as its keys and values in order. */
  Map<String, long[]> dump();
}

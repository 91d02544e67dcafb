package dev.homefree.bench.workload.loops.orders;

import dev.homefree.bench.workload.loops.generated.LoopShape;
import java.util.ArrayList;
import java.util.List;
import java.util.SplittableRandom;

/**
 * One line of an order, as the customer sent it.
 *
 * @param number its place among all lines, and its key in their table
 */
record Request(int number, int order, int customer, int item, int quantity) {
  static final int CUSTOMERS = 3000;

  private static final int MIN_LINES = 5;
  private static final int MAX_LINES = 15;
  private static final int MAX_QUANTITY = 10;

  static List<Request> generate(LoopShape shape) {
    var random = new SplittableRandom(shape.seed());
    var requests = new ArrayList<Request>();
    for (int order = 0; requests.size() < shape.iterations(); order++) {
      int customer = random.nextInt(CUSTOMERS);
      int lines = random.nextInt(MIN_LINES, MAX_LINES + 1);
      for (int line = 0; line < lines && requests.size() < shape.iterations(); line++) {
        int item = random.nextInt(shape.size());
        int quantity = random.nextInt(1, MAX_QUANTITY + 1);
        requests.add(new Request(requests.size(), order, customer, item, quantity));
      }
    }
    return List.copyOf(requests);
  }
}

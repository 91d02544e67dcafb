package dev.homefree.bench.workload.stamp.vacation;

import static java.util.Objects.requireNonNull;

import dev.homefree.Tx;
import dev.homefree.collection.TxTreeMap;
import java.util.EnumMap;
import java.util.Map;
import java.util.SplittableRandom;
import java.util.stream.IntStream;

/** The database, and the three tasks that run on it. Each task is one critical section. */
final class Agency {
  private static final int MAX_INITIAL_LOTS = 5;

  final TxTreeMap<Integer, Customer> customers = new TxTreeMap<>();
  private final Map<Kind, TxTreeMap<Integer, Stock>> tables = new EnumMap<>(Kind.class);

  record Item(Kind kind, Integer id) {}

  /** Adds a lot at {@code price}, or withdraws one. */
  record Change(Item item, boolean adds, int price) {}

  Agency() {
    Kind.ALL.forEach(kind -> tables.put(kind, new TxTreeMap<>()));
  }

  TxTreeMap<Integer, Stock> table(Kind kind) {
    return requireNonNull(tables.get(kind));
  }

  /** Fills every table in a random order, before any thread starts. */
  Receipt populate(int relations, SplittableRandom random) {
    Integer[] ids = IntStream.range(0, relations).boxed().toArray(Integer[]::new);
    long units = 0;
    for (TxTreeMap<Integer, Stock> table : tables.values()) {
      shuffle(ids, random);
      for (Integer id : ids) {
        int supplied = Stock.LOT * (1 + random.nextInt(MAX_INITIAL_LOTS));
        table.put(Tx.plain(), id, new Stock(supplied, Stock.randomPrice(random)));
        units += supplied;
      }
    }
    shuffle(ids, random);
    for (Integer id : ids) {
      customers.put(Tx.plain(), id, new Customer());
    }
    return new Receipt(0, 0, 0, units);
  }

  /** Looks up the items, and reserves the dearest of each kind if a unit of it is free. */
  Receipt reserve(Tx tx, Integer customerId, Item[] items) {
    long booked = 0;
    long owed = 0;
    Customer customer = null;
    for (Kind kind : Kind.ALL) {
      Stock dearest = null;
      int dearestId = 0;
      int highestPrice = 0;
      for (Item item : items) {
        Stock stock = item.kind() == kind ? table(kind).get(tx, item.id()) : null;
        if (stock == null) {
          continue;
        }
        int price = stock.price(tx);
        if (price > highestPrice) {
          dearest = stock;
          dearestId = item.id();
          highestPrice = price;
        }
      }
      if (dearest == null) {
        continue;
      }
      if (customer == null) {
        customer = enrol(tx, customerId);
      }
      if (dearest.free(tx) > 0 && customer.add(tx, kind, dearestId, highestPrice)) {
        dearest.use(tx, 1);
        booked++;
        owed += highestPrice;
      }
    }
    return new Receipt(booked, 0, owed, 0);
  }

  /** Bills a customer, releases what they hold, and deletes them. */
  Receipt checkOut(Tx tx, Integer customerId) {
    Customer customer = customers.remove(tx, customerId);
    if (customer == null) {
      return Receipt.NOTHING;
    }
    long cancelled = 0;
    long bill = 0;
    for (var held = customer.first(tx); held != null; held = held.next(tx)) {
      requireNonNull(table(held.kind).get(tx, held.id), "a reserved item's row").use(tx, -1);
      cancelled++;
      bill += held.price;
    }
    return new Receipt(0, cancelled, -bill, 0);
  }

  Receipt update(Tx tx, Change[] changes) {
    long units = 0;
    for (Change change : changes) {
      units +=
          change.adds() ? addLot(tx, change.item(), change.price()) : -withdraw(tx, change.item());
    }
    return new Receipt(0, 0, 0, units);
  }

  private Customer enrol(Tx tx, Integer id) {
    Customer customer = customers.get(tx, id);
    if (customer == null) {
      customer = new Customer();
      customers.put(tx, id, customer);
    }
    return customer;
  }

  private int addLot(Tx tx, Item item, int price) {
    Stock stock = table(item.kind()).get(tx, item.id());
    if (stock == null) {
      table(item.kind()).put(tx, item.id(), new Stock(Stock.LOT, price));
    } else {
      stock.supply(tx, Stock.LOT);
      stock.setPrice(tx, price);
    }
    return Stock.LOT;
  }

  /** Withdraws a free lot, or a whole flight with no passenger. Returns the units withdrawn. */
  private int withdraw(Tx tx, Item item) {
    Stock stock = table(item.kind()).get(tx, item.id());
    if (stock == null) {
      return 0;
    }
    int units = item.kind() == Kind.FLIGHT ? stock.total(tx) : Stock.LOT;
    if (stock.free(tx) < units) {
      return 0;
    }
    stock.supply(tx, -units);
    if (stock.total(tx) == 0) {
      table(item.kind()).remove(tx, item.id());
    }
    return units;
  }

  private static void shuffle(Integer[] ids, SplittableRandom random) {
    for (int last = ids.length - 1; last > 0; last--) {
      int other = random.nextInt(last + 1);
      Integer moved = ids[last];
      ids[last] = ids[other];
      ids[other] = moved;
    }
  }
}

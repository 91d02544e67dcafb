package dev.homefree.bench.workload.stamp.vacation;

/**
 * What tasks changed, as their client was told. Clients add these up outside the lock, which gives
 * the audit a second set of books.
 *
 * @param booked reservations made
 * @param cancelled reservations that left with their customers
 * @param owed prices booked, less bills paid
 * @param units stock added, less stock withdrawn
 */
record Receipt(long booked, long cancelled, long owed, long units) {
  static final Receipt NOTHING = new Receipt(0, 0, 0, 0);

  Receipt plus(Receipt other) {
    return new Receipt(
        booked + other.booked, cancelled + other.cancelled, owed + other.owed, units + other.units);
  }
}

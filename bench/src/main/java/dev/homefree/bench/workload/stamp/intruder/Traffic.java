package dev.homefree.bench.workload.stamp.intruder;

import dev.homefree.bench.VerificationException;
import java.util.ArrayList;
import java.util.BitSet;
import java.util.Collections;
import java.util.HashMap;
import java.util.List;
import java.util.Locale;
import java.util.SplittableRandom;

/**
 * Seeded flows, and the knowledge of which are attacks. It owes nothing to the detector's search.
 */
final class Traffic {
  private final String[] payloads;
  private final BitSet planted = new BitSet();
  private final long packetSeed;

  Traffic(int flows, int maxLength, int attackPercent, long seed) {
    var random = new SplittableRandom(seed);
    payloads = new String[flows];
    for (int flow = 0; flow < flows; flow++) {
      planted.set(flow, random.nextInt(100) < attackPercent);
      payloads[flow] =
          planted.get(flow) ? attack(random) : harmless(1 + random.nextInt(maxLength), random);
    }
    packetSeed = random.nextLong();
  }

  /** Cuts each flow into a random number of packets, and shuffles them all. */
  List<Packet> packets() {
    var random = new SplittableRandom(packetSeed);
    var packets = new ArrayList<Packet>();
    // Most fragments are a byte or two, so sharing equal ones halves the heap.
    var fragments = new HashMap<String, String>();
    for (int flow = 0; flow < payloads.length; flow++) {
      Integer key = flow;
      String payload = payloads[flow];
      int count = 1 + random.nextInt(payload.length());
      int size = payload.length() / count;
      for (int index = 0; index < count; index++) {
        String data =
            payload.substring(
                index * size, index == count - 1 ? payload.length() : (index + 1) * size);
        packets.add(
            new Packet(
                key,
                index,
                count,
                data.length() <= 2 ? fragments.computeIfAbsent(data, same -> same) : data));
      }
    }
    for (int last = packets.size() - 1; last > 0; last--) {
      Collections.swap(packets, last, random.nextInt(last + 1));
    }
    return packets;
  }

  /** Every flow must have been scanned once, intact, and flagged just if it is an attack. */
  void verify(Iterable<Verdict> verdicts) {
    var seen = new BitSet();
    for (Verdict verdict : verdicts) {
      int flow = verdict.flow();
      if (seen.get(flow)) {
        throw new VerificationException("flow " + flow + " was scanned twice");
      }
      seen.set(flow);
      if (!verdict.payload().equals(payloads[flow])) {
        throw new VerificationException("flow " + flow + " was reassembled wrongly");
      }
      if (verdict.attack() != planted.get(flow)) {
        throw new VerificationException(
            "flow " + flow + (verdict.attack() ? " is a false alarm" : " is a missed attack"));
      }
    }
    if (seen.nextClearBit(0) < payloads.length) {
      throw new VerificationException("flow " + seen.nextClearBit(0) + " was never scanned");
    }
  }

  private static String attack(SplittableRandom random) {
    String signature = Detector.SIGNATURES.get(random.nextInt(Detector.SIGNATURES.size()));
    return random.nextBoolean() ? signature : signature.toUpperCase(Locale.ROOT);
  }

  /** Printable ASCII with no run of letters long enough to be a signature. */
  private static String harmless(int length, SplittableRandom random) {
    var text = new StringBuilder(length);
    int run = 0;
    while (text.length() < length) {
      char drawn = (char) random.nextInt(' ', '~' + 1);
      int longer = Character.isLetter(drawn) ? run + 1 : 0;
      if (longer < Detector.SHORTEST_SIGNATURE) {
        text.append(drawn);
        run = longer;
      }
    }
    return text.toString();
  }
}

package dev.homefree.bench.workload.stamp.intruder;

import dev.homefree.bench.run.scheme.Meter;
import java.util.List;
import java.util.Locale;

/** Looks for each signature in turn, whatever its case. */
final class Detector {
  /** No signature has fewer letters. */
  static final int SHORTEST_SIGNATURE = 4;

  /** As many as STAMP has. */
  static final List<String> SIGNATURES =
      List.of(
          """
          admin agent alias backdoor beacon bind botnet breach brute bypass chmod chown
          cipher cookie crack crash daemon debug decoy drop dump escape eval exec
          exploit flood forge fork fuzz grant guest hack hijack hook inject kernel
          kill leak login macro malware mount overflow passwd patch payload phish pivot
          probe proxy ransom relay root scan script shadow shell sniff spam spawn
          spoof sudo token trojan tunnel union upload virus wipe worm zombie
          """
              .split("\\s+"));

  /** Roughly, starting one search. Each byte then costs about a cycle. */
  private static final int SEARCH_CYCLES = 10;

  private Detector() {}

  static boolean isAttack(String payload, Meter meter) {
    String text = payload.toLowerCase(Locale.ROOT);
    for (String signature : SIGNATURES) {
      meter.charge(SEARCH_CYCLES + text.length());
      if (text.contains(signature)) {
        return true;
      }
    }
    return false;
  }
}

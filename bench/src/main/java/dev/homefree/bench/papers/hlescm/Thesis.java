package dev.homefree.bench.papers.hlescm;

import dev.homefree.bench.papers.Paper;
import dev.homefree.bench.run.scheme.Hardware;
import dev.homefree.bench.run.scheme.LockKind;
import dev.homefree.machine.Scheme;
import java.util.List;

/** Levy's thesis, and the settings that its figures share. */
public final class Thesis {
  public static final Paper PAPER =
      new Paper(
          "hle-scm",
          "Amir Levy, Programming with Hardware Lock Elision, Tel-Aviv University, 2013.",
          "A red-black tree and STAMP under one lock, on 4 simulated cores of 2 hyperthreads.",
          List.of(
              new CapacityFigure(),
              new AvalancheFigure(),
              new DynamicsFigure(),
              new HleSpeedUpFigure(),
              new ScalingFigure(),
              new AssistedSpeedUpFigure(),
              new ContentionFigure(),
              new StampFigure()));

  static final Hardware HARDWARE = new Hardware("hle-scm");
  static final int THREADS = 8;
  static final int MODERATE_UPDATES = 20;
  static final List<Integer> UPDATES = List.of(0, MODERATE_UPDATES, 100);
  static final List<LockKind> LOCKS = List.of(LockKind.TTAS, LockKind.MCS);

  /** The software-assisted schemes, without the pessimistic one. */
  static final List<Scheme> ASSISTED = List.of(Scheme.HLE_SCM, Scheme.SLR, Scheme.SLR_SCM);

  private Thesis() {}

  /** 128, 2K, 4M. */
  static List<String> labels(List<Integer> sizes) {
    return sizes.stream().map(Thesis::label).toList();
  }

  private static String label(int size) {
    if (size % (1 << 20) == 0) {
      return (size >> 20) + "M";
    }
    return size % (1 << 10) == 0 ? (size >> 10) + "K" : String.valueOf(size);
  }
}

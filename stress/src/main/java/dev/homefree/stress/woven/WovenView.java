package dev.homefree.stress.woven;

import static org.openjdk.jcstress.annotations.Expect.ACCEPTABLE;
import static org.openjdk.jcstress.annotations.Expect.FORBIDDEN;

import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.locks.Lock;
import java.util.concurrent.locks.ReentrantLock;
import org.openjdk.jcstress.annotations.Actor;
import org.openjdk.jcstress.annotations.JCStressTest;
import org.openjdk.jcstress.annotations.Outcome;
import org.openjdk.jcstress.annotations.State;
import org.openjdk.jcstress.infra.results.II_Result;

@JCStressTest
@Outcome(
    id = {"0, 0", "1, 1"},
    expect = ACCEPTABLE,
    desc = "The reader saw both writes or neither.")
@Outcome(expect = FORBIDDEN, desc = "Half of a section got out.")
@State
public class WovenView {
  private static final Lock LOCK = new ReentrantLock();

  private final List<String> list = new ArrayList<>();
  private int count;

  @Actor
  public void writer() {
    LOCK.lock();
    try {
      count++;
      list.add("item");
    } finally {
      LOCK.unlock();
    }
  }

  @Actor
  public void reader(II_Result result) {
    int counted;
    int listed = 0;
    LOCK.lock();
    try {
      counted = count;
      for (String item : list) {
        listed += item.length() / 4;
      }
    } finally {
      LOCK.unlock();
    }
    result.r1 = counted;
    result.r2 = listed;
  }
}

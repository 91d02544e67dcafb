package dev.homefree.bench.workload.loops.real;

import dev.homefree.SpeculativeLoop;
import dev.homefree.Tx;
import dev.homefree.TxIntArray;
import dev.homefree.TxLong;
import dev.homefree.TxLongArray;
import java.security.MessageDigest;
import java.security.NoSuchAlgorithmException;
import java.util.Arrays;
import java.util.Random;

/** Fingerprints blocks of a file, and counts each block's copies and the bytes that they waste. */
final class Deduplication implements RealLoop {
  private static final int BLOCKS = 20_000;
  private static final int BLOCK_BYTES = 1024;
  private static final int SLOTS = 1 << 18;

  private final byte[][] blocks = new byte[BLOCKS][BLOCK_BYTES];

  private static final class Index {
    final long[] prints = new long[SLOTS];
    final int[] copies = new int[SLOTS];
    long wasted;

    long digest() {
      return Arrays.hashCode(prints) + 31L * Arrays.hashCode(copies) + wasted;
    }
  }

  Deduplication() {
    Random random = new Random(1);
    for (byte[] block : blocks) {
      new Random(random.nextInt(BLOCKS / 2)).nextBytes(block);
    }
  }

  private static long fingerprint(byte[] block) {
    try {
      byte[] hash = MessageDigest.getInstance("MD5").digest(block);
      long print = 1;
      for (int i = 0; i < Long.BYTES - 1; i++) {
        print = print << Byte.SIZE | (hash[i] & 0xff);
      }
      return print;
    } catch (NoSuchAlgorithmException e) {
      throw new AssertionError("every JDK has it", e);
    }
  }

  private void enter(Index index, int block) {
    long print = fingerprint(blocks[block]);
    int slot = (int) print & (SLOTS - 1);
    while (index.prints[slot] != 0 && index.prints[slot] != print) {
      slot = (slot + 1) & (SLOTS - 1);
    }
    index.wasted += index.prints[slot] == print ? BLOCK_BYTES : 0;
    index.prints[slot] = print;
    index.copies[slot]++;
  }

  @Override
  public long runFor() {
    Index index = new Index();
    for (int block = 0; block < BLOCKS; block++) {
      enter(index, block);
    }
    return index.digest();
  }

  @Override
  public long runPlainBody(SpeculativeLoop loop) {
    Index index = new Index();
    loop.forEachIndex(0, BLOCKS, block -> enter(index, block));
    return index.digest();
  }

  @Override
  public long runWithHandles(SpeculativeLoop loop) {
    Index index = new Index();
    TxLongArray prints = TxLongArray.wrap(index.prints);
    TxIntArray copies = TxIntArray.wrap(index.copies);
    TxLong wasted = new TxLong(0);
    loop.forRange(
        0,
        BLOCKS,
        (epoch, block) -> {
          long print = fingerprint(blocks[block]);
          int slot = (int) print & (SLOTS - 1);
          while (prints.get(epoch, slot) != 0 && prints.get(epoch, slot) != print) {
            slot = (slot + 1) & (SLOTS - 1);
          }
          epoch.reduce(wasted, prints.get(epoch, slot) == print ? BLOCK_BYTES : 0, Long::sum);
          prints.set(epoch, slot, print);
          epoch.reduce(copies, slot, 1, Integer::sum);
        });
    index.wasted = wasted.get(Tx.plain());
    return index.digest();
  }
}

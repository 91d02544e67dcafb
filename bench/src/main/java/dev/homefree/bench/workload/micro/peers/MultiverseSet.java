package dev.homefree.bench.workload.micro.peers;

import dev.homefree.bench.workload.micro.sets.Operation;
import dev.homefree.bench.workload.micro.sets.SharedSet;
import java.util.function.BooleanSupplier;
import org.multiverse.api.IsolationLevel;
import org.multiverse.api.Stm;
import org.multiverse.api.TxnExecutor;
import org.multiverse.api.callables.TxnBooleanCallable;
import org.multiverse.api.callables.TxnIntCallable;
import org.multiverse.stms.gamma.GammaStm;

/** Each operation is one Multiverse transaction. */
final class MultiverseSet implements SharedSet {
  private final Stm stm = new GammaStm();
  private final MultiverseTree tree = new MultiverseTree(stm.getDefaultRefFactory());
  private final TxnExecutor timed = newExecutor(stm);

  /** An executor learns the size of its transactions, so the timed one sees only its own. */
  private final TxnExecutor untimed = newExecutor(stm);

  @Override
  public BooleanSupplier newSection(Operation operation) {
    TxnBooleanCallable body = txn -> operation.applyTo(tree, txn);
    return () -> timed.execute(body);
  }

  @Override
  public boolean preload(int key) {
    TxnBooleanCallable body = txn -> tree.add(txn, key);
    return untimed.execute(body);
  }

  @Override
  public int verify() {
    TxnIntCallable body = tree::verify;
    return untimed.execute(body);
  }

  /** The default, snapshot isolation, allows write skew, which breaks the tree. */
  private static TxnExecutor newExecutor(Stm stm) {
    return stm.newTxnFactoryBuilder()
        .setIsolationLevel(IsolationLevel.Serializable)
        .setMaxRetries(Integer.MAX_VALUE)
        .newTxnExecutor();
  }
}

package dev.homefree.bench.workload.micro.peers;

import dev.homefree.bench.workload.micro.sets.Operation;
import dev.homefree.bench.workload.micro.sets.SharedSet;
import java.util.function.BooleanSupplier;
import scala.Function1;
import scala.concurrent.stm.InTxn;
import scala.concurrent.stm.MaybeTxn;
import scala.concurrent.stm.TxnExecutor;

/** Each operation is one ScalaSTM transaction. */
final class ScalaStmSet implements SharedSet {
  private final ScalaStmTree tree = new ScalaStmTree();
  private final TxnExecutor executor = TxnExecutor.defaultAtomic();

  @Override
  public BooleanSupplier newSection(Operation operation) {
    Function1<InTxn, Boolean> body = txn -> operation.applyTo(tree, txn);
    return () -> atomically(body);
  }

  @Override
  public boolean preload(int key) {
    return atomically(txn -> tree.add(txn, key));
  }

  @Override
  public int verify() {
    return atomically(tree::verify);
  }

  private <T> T atomically(Function1<InTxn, T> body) {
    return executor.apply(body, MaybeTxn.unknown());
  }
}

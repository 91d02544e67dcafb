package dev.homefree.agent.keep;

import dev.homefree.agent.boot.Lookahead;
import dev.homefree.agent.boot.LoopCode;
import dev.homefree.agent.copy.BodyCopies;
import java.util.function.Supplier;

/** Makes the logs that the library asks for, and finds the copies of each loop body. */
final class LoopBodies extends ClassValue<LoopCode> implements Supplier<Lookahead> {
  private final Keeper keeper;

  LoopBodies(Keeper keeper) {
    this.keeper = keeper;
  }

  @Override
  public Lookahead get() {
    return new Lookahead(this::get);
  }

  @Override
  protected LoopCode computeValue(Class<?> body) {
    return new BodyCopies(body, keeper::submit, keeper::copier);
  }
}

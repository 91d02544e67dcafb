package dev.homefree.agent.code;

import dev.homefree.agent.boot.Attempt;
import java.util.List;
import java.util.Set;
import org.objectweb.asm.Type;
import org.objectweb.asm.tree.AbstractInsnNode;

/**
 * A stretch of a method, from taking a lock to releasing it, seen as a function that a copy can
 * stand in for.
 *
 * @param operands the types of what the first instruction takes from the stack
 * @param inputs the variables that the section needs
 * @param body the nodes that it may run after the first. Reaching any other ends the attempt
 */
public record Section(
    Opening opening,
    AbstractInsnNode start,
    List<Object> operands,
    List<Value> inputs,
    Set<AbstractInsnNode> body,
    List<Exit> exits) {

  /**
   * A value that passes between a section and its method.
   *
   * @param slot its variable, or {@link #ON_STACK}
   * @param type as in a {@link Frame}
   * @param carrier for a result, the field of the attempt that it travels in, or else {@link
   *     #RETURNED} or {@link #NOT_CARRIED}
   */
  public record Value(int slot, Object type, String carrier) {
    public static final int ON_STACK = -1;
    public static final String RETURNED = "ref0";

    /** A value that is null, or is never read and only has to satisfy the verifier. */
    public static final String NOT_CARRIED = "";

    public String carrierDescriptor() {
      return carrier.startsWith("bits")
          ? "J"
          : carrier.startsWith("real") ? "D" : "Ljava/lang/Object;";
    }
  }

  /**
   * A place where the section ends.
   *
   * @param results those on the stack come first, from the bottom up
   */
  public record Exit(AbstractInsnNode last, List<Value> results) {}

  /** The type of the copy's entry: the operands, the inputs and the attempt. */
  public String descriptor() {
    StringBuilder descriptor = new StringBuilder("(");
    for (Object operand : operands) {
      descriptor.append(Frame.sortOf(operand).getDescriptor());
    }
    for (Value input : inputs) {
      descriptor.append(Frame.sortOf(input.type()).getDescriptor());
    }
    return descriptor.append(Type.getDescriptor(Attempt.class)) + ")Ljava/lang/Object;";
  }

  /** Changes whenever woven code and a copy would disagree about what passes between them. */
  public String contract() {
    StringBuilder contract = new StringBuilder(descriptor());
    for (Value input : inputs) {
      contract.append(' ').append(input.slot());
    }
    for (Exit exit : exits) {
      contract.append(';');
      for (Value result : exit.results()) {
        contract.append(' ').append(result.slot()).append(result.carrier());
      }
    }
    return contract.toString();
  }
}

package dev.homefree.agent.code;

import static org.objectweb.asm.Opcodes.ACONST_NULL;
import static org.objectweb.asm.Opcodes.DASTORE;
import static org.objectweb.asm.Opcodes.DUP2;
import static org.objectweb.asm.Opcodes.DUP2_X1;
import static org.objectweb.asm.Opcodes.DUP2_X2;
import static org.objectweb.asm.Opcodes.DUP_X2;
import static org.objectweb.asm.Opcodes.GETFIELD;
import static org.objectweb.asm.Opcodes.GETSTATIC;
import static org.objectweb.asm.Opcodes.LASTORE;
import static org.objectweb.asm.Opcodes.POP;
import static org.objectweb.asm.Opcodes.POP2;
import static org.objectweb.asm.Opcodes.PUTSTATIC;

import java.util.ArrayList;
import java.util.List;
import org.objectweb.asm.Type;
import org.objectweb.asm.tree.FieldInsnNode;

/** The speculative form of field and array instructions. */
final class Accesses {
  private final Emitter out;
  private final Host host;
  private final Flavour flavour;

  Accesses(Emitter out, Host host, Flavour flavour) {
    this.out = out;
    this.host = host;
    this.flavour = flavour;
  }

  void field(FieldInsnNode field) throws Unsupported {
    int opcode = field.getOpcode();
    boolean isStatic = opcode == GETSTATIC || opcode == PUTSTATIC;
    boolean isLoad = opcode == GETSTATIC || opcode == GETFIELD;
    Type value = Type.getType(field.desc);
    Object[] details = {opcode, field.owner, field.name, field.desc};
    List<Type> operands = new ArrayList<>(isStatic ? List.of() : List.of(Emitter.OBJECT));
    if (!isLoad) {
      operands.add(value);
    }
    Type result = isLoad ? value : Type.VOID_TYPE;
    boolean executable = host.canExecute(field);
    if (!executable || flavour != Flavour.POLLING) {
      host.names(result);
    }
    Runnable direct =
        executable
            ? () -> field.accept(out.visitor())
            : () -> out.site(Operation.AS_WRITTEN, operands, result, details);
    Runnable tracked = () -> out.site(Operation.TRACK_FIELD, operands, result, details);

    if (isStatic && !host.isInitialized(field)) {
      out.site(Operation.INITIALIZE, List.of(), Type.VOID_TYPE, details);
    }
    if (host.isFinal(field)) {
      // Never changed once shared, and stored to only in an object that this attempt is making.
      direct.run();
    } else if (isLoad && host.mayBeVolatile(field)) {
      host.names(result);
      out.ask("isOwner", "()Z");
      out.either(
          direct,
          () -> load(() -> out.site(Operation.POLL_FIELD, operands, result, details), tracked));
    } else if (isLoad) {
      load(direct, tracked);
    } else {
      if (isStatic) {
        out.op(ACONST_NULL);
      } else {
        out.op(value.getSize() == 1 ? new int[] {DUP2, POP} : new int[] {DUP2_X1, POP2, DUP_X2});
      }
      store("writes " + Trust.label(field.owner, field.name), direct, tracked);
    }
  }

  void loadElement(int opcode) throws Unsupported {
    Type array = arrayAt(1);
    Type element = elementOf(array);
    if (flavour != Flavour.POLLING) {
      host.names(element);
    }
    load(
        () -> out.op(opcode),
        () ->
            out.site(
                Operation.TRACK_ELEMENT, List.of(array, Type.INT_TYPE), element, erased(array)));
  }

  void storeElement(int opcode) throws Unsupported {
    boolean wide = opcode == LASTORE || opcode == DASTORE;
    Type array = arrayAt(wide ? 3 : 2);
    // Brings a copy of the array from under the index and the value to the top.
    out.op(wide ? new int[] {DUP2_X2, POP2, DUP2_X2, POP} : new int[] {DUP_X2, POP, DUP2_X1, POP});
    String name = array.getClassName();
    store(
        "writes an element of " + name.substring(name.lastIndexOf('.') + 1),
        () -> out.op(opcode),
        () ->
            out.site(
                Operation.TRACK_ELEMENT,
                List.of(array, Type.INT_TYPE, elementOf(array)),
                Type.VOID_TYPE,
                erased(array)));
  }

  private void load(Runnable direct, Runnable tracked) {
    if (flavour == Flavour.POLLING) {
      direct.run();
    } else {
      out.ask("isTracked", "()Z");
      out.either(tracked, direct);
    }
  }

  /** Expects the object to be written at the top of the stack. */
  private void store(String reason, Runnable direct, Runnable tracked) {
    out.mayWrite(reason);
    if (flavour == Flavour.POLLING) {
      out.op(POP);
      direct.run();
    } else {
      out.either(direct, tracked);
    }
  }

  private Type arrayAt(int depth) throws Unsupported {
    if (out.frame().peek(depth) instanceof String descriptor) {
      return Type.getType(descriptor);
    }
    throw new Unsupported("indexes a null array");
  }

  private static Type elementOf(Type array) {
    return Type.getType(array.getDescriptor().substring(1));
  }

  private static String erased(Type array) {
    return elementOf(array).getSort() >= Type.ARRAY ? "[Ljava/lang/Object;" : array.getDescriptor();
  }
}

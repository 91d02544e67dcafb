package dev.homefree.agent.code;

import static org.objectweb.asm.Opcodes.F_NEW;

import java.util.ArrayList;
import java.util.List;
import org.objectweb.asm.Opcodes;
import org.objectweb.asm.Type;
import org.objectweb.asm.tree.FrameNode;
import org.objectweb.asm.tree.LabelNode;
import org.objectweb.asm.tree.analysis.BasicInterpreter;

/**
 * The types of the locals and the stack at one point, in the terms of a stack map, except that a
 * long or a double among the locals takes two entries.
 */
public record Frame(List<Object> locals, List<Object> stack) {
  public static final String OBJECT = "java/lang/Object";
  public static final String THROWABLE = "java/lang/Throwable";

  /** A reference whose class cannot be told without loading classes. */
  public static final String UNKNOWN = "?";

  public static final Frame EMPTY = new Frame(List.of(), List.of());

  public static Frame of(FrameNode node) {
    List<Object> locals = new ArrayList<>();
    for (Object type : node.local) {
      locals.add(type);
      if (isWide(type)) {
        locals.add(Opcodes.TOP);
      }
    }
    return new Frame(locals, node.stack);
  }

  public Object local(int slot) {
    return slot < locals.size() ? locals.get(slot) : Opcodes.TOP;
  }

  public Object top() {
    return stack.get(stack.size() - 1);
  }

  public Frame withLocal(int slot, Object type) {
    List<Object> all = new ArrayList<>(locals);
    while (all.size() < slot + (isWide(type) ? 2 : 1)) {
      all.add(Opcodes.TOP);
    }
    all.set(slot, type);
    return new Frame(all, stack);
  }

  public Frame withStack(Object... types) {
    return new Frame(locals, List.of(types));
  }

  public Frame popping(int values) {
    return new Frame(locals, stack.subList(0, stack.size() - values));
  }

  public FrameNode toNode() {
    List<Object> narrow = new ArrayList<>();
    for (int i = 0; i < locals.size(); i += isWide(locals.get(i)) ? 2 : 1) {
      narrow.add(locals.get(i));
    }
    return new FrameNode(F_NEW, narrow.size(), narrow.toArray(), stack.size(), stack.toArray());
  }

  public static boolean isWide(Object type) {
    return Opcodes.LONG.equals(type) || Opcodes.DOUBLE.equals(type);
  }

  public static boolean isUninitialized(Object type) {
    return type instanceof LabelNode || Opcodes.UNINITIALIZED_THIS.equals(type);
  }

  /** Returns the type that chooses instructions for the value: every reference is an object. */
  public static Type sortOf(Object type) {
    if (Opcodes.INTEGER.equals(type)) {
      return Type.INT_TYPE;
    } else if (Opcodes.LONG.equals(type)) {
      return Type.LONG_TYPE;
    } else if (Opcodes.FLOAT.equals(type)) {
      return Type.FLOAT_TYPE;
    }
    return Opcodes.DOUBLE.equals(type) ? Type.DOUBLE_TYPE : Type.getObjectType(OBJECT);
  }

  public static Object typeOf(Type type) {
    return switch (type.getSort()) {
      case Type.LONG -> Opcodes.LONG;
      case Type.FLOAT -> Opcodes.FLOAT;
      case Type.DOUBLE -> Opcodes.DOUBLE;
      case Type.OBJECT, Type.ARRAY ->
          type.equals(BasicInterpreter.NULL_TYPE) ? Opcodes.NULL : type.getInternalName();
      default -> Opcodes.INTEGER;
    };
  }
}

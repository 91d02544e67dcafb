package dev.homefree.agent.code;

import static org.objectweb.asm.Opcodes.ACC_SYNCHRONIZED;
import static org.objectweb.asm.Opcodes.ASM9;
import static org.objectweb.asm.Opcodes.INVOKEINTERFACE;
import static org.objectweb.asm.Opcodes.INVOKEVIRTUAL;
import static org.objectweb.asm.Opcodes.MONITORENTER;

import dev.homefree.agent.boot.Hooks;
import java.nio.charset.StandardCharsets;
import java.util.BitSet;
import java.util.List;
import java.util.Set;
import org.jspecify.annotations.Nullable;
import org.objectweb.asm.ClassReader;
import org.objectweb.asm.MethodVisitor;
import org.objectweb.asm.Opcodes;
import org.objectweb.asm.Type;
import org.objectweb.asm.tree.ClassNode;

/**
 * Finds, from a class's raw bytes, the methods that may have to do with locks. Most classes have
 * none, and are never parsed.
 */
public final class ClassScan {
  private static final int UTF8 = 1;
  private static final int METHOD = 10;
  private static final int INTERFACE_METHOD = 11;
  private static final int METHOD_HANDLE = 15;
  private static final int WIDE = 196;

  /** By opcode, the length of an instruction, or zero if that varies. */
  private static final char[] LENGTHS =
      ("1111111111111111232332222211111111111111111111111111112222211111111111"
              + "1111111111111111111111111111111111111111111111111111111111111131111111"
              + "11111111111113333333333333333200111111333333355323113311043355")
          .toCharArray();

  private static final String HOOKS = Type.getInternalName(Hooks.class);

  private static final byte[] CODE = "Code".getBytes(StandardCharsets.US_ASCII);

  /** A class that spells none of these makes no call that matters. */
  private static final byte[][] TELLING = ascii(LockCalls.spellingsWith(HOOKS));

  private final ClassReader reader;
  private final byte[] bytes;
  private final char[] text;

  /** Constant-pool indices of the calls that matter. */
  private final BitSet calls = new BitSet();

  private final BitSet methods = new BitSet();

  /** Those that are not there only for being synchronized. */
  private final BitSet inCode = new BitSet();

  private boolean woven;
  private boolean waitsByHandle;

  /**
   * Scans a class.
   *
   * @param elides whether calls that may start a section matter
   * @param callees the names of further methods whose calls matter
   */
  public ClassScan(ClassReader reader, byte[] bytes, boolean elides, Set<String> callees) {
    this.reader = reader;
    this.bytes = bytes;
    this.text = new char[reader.getMaxStringLength()];
    if (!callees.isEmpty() || hasTellingName()) {
      scanConstants(elides, callees);
    }
    scanMethods();
  }

  public boolean isEmpty() {
    return methods.isEmpty() && !waitsByHandle;
  }

  /** Methods are numbered in the class file's order. */
  public boolean matters(int method) {
    return methods.get(method);
  }

  /** Returns the class with only the methods that matter, and only the code that does. */
  public ClassNode parse() {
    ClassNode node =
        new ClassNode(ASM9) {
          private int index;

          @Override
          public @Nullable MethodVisitor visitMethod(
              int access,
              String name,
              String descriptor,
              @Nullable String signature,
              String @Nullable [] exceptions) {
            int method = index++;
            MethodVisitor visitor =
                matters(method)
                    ? super.visitMethod(access, name, descriptor, signature, exceptions)
                    : null;
            return inCode.get(method) ? visitor : null;
          }
        };
    reader.accept(node, ClassReader.EXPAND_FRAMES | ClassReader.SKIP_DEBUG);
    return node;
  }

  /** Whether another agent has handed back what this one made. */
  public boolean isWoven() {
    return woven;
  }

  /** Whether the class has a method reference to {@code wait}, which no hook would see. */
  public boolean waitsByHandle() {
    return waitsByHandle;
  }

  /**
   * Decodes no string, since this runs for every class, and would keep the JIT from the program.
   */
  private boolean hasTellingName() {
    for (int index = 1; index < reader.getItemCount(); index++) {
      int item = reader.getItem(index);
      if (item != 0 && bytes[item - 1] == UTF8 && isTelling(item)) {
        return true;
      }
    }
    return false;
  }

  private boolean isTelling(int item) {
    for (byte[] name : TELLING) {
      if (spells(item, name)) {
        return true;
      }
    }
    return false;
  }

  private boolean spells(int item, byte[] name) {
    int matched = 0;
    if (bytes[item + 1] == name.length && bytes[item] == 0) {
      while (matched < name.length && bytes[item + 2 + matched] == name[matched]) {
        matched++;
      }
    }
    return matched == name.length;
  }

  private static byte[][] ascii(List<String> names) {
    byte[][] spelt = new byte[names.size()][];
    for (int i = 0; i < spelt.length; i++) {
      spelt[i] = names.get(i).getBytes(StandardCharsets.US_ASCII);
    }
    return spelt;
  }

  private void scanConstants(boolean elides, Set<String> callees) {
    for (int index = 1; index < reader.getItemCount(); index++) {
      int item = reader.getItem(index);
      int tag = item == 0 ? 0 : bytes[item - 1];
      if (tag == METHOD || tag == INTERFACE_METHOD) {
        woven |= names(item, HOOKS);
        if (isWait(item) || (elides && startsSection(item, callees))) {
          calls.set(index);
        }
      } else if (tag == METHOD_HANDLE) {
        waitsByHandle |= isWait(reader.getItem(reader.readUnsignedShort(item + 1)));
      }
    }
  }

  private boolean names(int member, String owner) {
    int name = reader.getItem(reader.readUnsignedShort(member));
    return lengthOf(name) == owner.length() && reader.readUTF8(name, text).equals(owner);
  }

  private boolean isWait(int member) {
    int nameAndType = reader.getItem(reader.readUnsignedShort(member + 2));
    return lengthOf(nameAndType) == "wait".length()
        && LockCalls.waits(
            reader.readUTF8(nameAndType, text), reader.readUTF8(nameAndType + 2, text));
  }

  private boolean startsSection(int member, Set<String> callees) {
    int nameAndType = reader.getItem(reader.readUnsignedShort(member + 2));
    String name = reader.readUTF8(nameAndType, text);
    return callees.contains(name)
        || ((name.startsWith("lock") || name.equals("tryLock"))
            && LockCalls.acquires(name, reader.readUTF8(nameAndType + 2, text)))
        || LockCalls.namesHashtable(reader.readClass(member, text));
  }

  /** Returns the length of the string whose index is at the offset, without decoding it. */
  private int lengthOf(int offset) {
    return reader.readUnsignedShort(reader.getItem(reader.readUnsignedShort(offset)));
  }

  private void scanMethods() {
    int offset = reader.header + 8 + 2 * reader.readUnsignedShort(reader.header + 6);
    int fields = reader.readUnsignedShort(offset);
    offset += 2;
    for (int field = 0; field < fields; field++) {
      offset = scanMember(offset, -1);
    }
    int count = reader.readUnsignedShort(offset);
    offset += 2;
    for (int method = 0; method < count; method++) {
      if ((reader.readUnsignedShort(offset) & ACC_SYNCHRONIZED) != 0) {
        methods.set(method);
      }
      offset = scanMember(offset, method);
    }
  }

  /** Returns the offset of the next member. */
  private int scanMember(int start, int method) {
    int offset = start + 8;
    for (int attributes = reader.readUnsignedShort(start + 6); attributes > 0; attributes--) {
      if (method >= 0
          && spells(reader.getItem(reader.readUnsignedShort(offset)), CODE)
          && locks(offset + 14, reader.readInt(offset + 10))) {
        methods.set(method);
        inCode.set(method);
      }
      offset += 6 + reader.readInt(offset + 2);
    }
    return offset;
  }

  private boolean locks(int code, int length) {
    for (int at = code; at < code + length; at += instructionLength(code, at)) {
      int opcode = bytes[at] & 0xFF;
      if (opcode == MONITORENTER
          || (opcode >= INVOKEVIRTUAL
              && opcode <= INVOKEINTERFACE
              && calls.get(reader.readUnsignedShort(at + 1)))) {
        return true;
      }
    }
    return false;
  }

  private int instructionLength(int code, int at) {
    int opcode = bytes[at] & 0xFF;
    if (LENGTHS[opcode] != '0') {
      return LENGTHS[opcode] - '0';
    }
    if (opcode == WIDE) {
      return (bytes[at + 1] & 0xFF) == Opcodes.IINC ? 6 : 4;
    }
    int operands = at + 4 - (at - code) % 4;
    int words =
        opcode == Opcodes.TABLESWITCH
            ? 4 + reader.readInt(operands + 8) - reader.readInt(operands + 4)
            : 2 + 2 * reader.readInt(operands + 4);
    if (words < 2 || words > Character.MAX_VALUE) {
      throw new IllegalArgumentException("a malformed switch");
    }
    return operands + 4 * words - at;
  }
}

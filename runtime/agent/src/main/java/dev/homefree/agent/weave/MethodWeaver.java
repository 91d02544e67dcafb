package dev.homefree.agent.weave;

import static org.objectweb.asm.Opcodes.ACC_STATIC;
import static org.objectweb.asm.Opcodes.ACC_SYNCHRONIZED;
import static org.objectweb.asm.Opcodes.INVOKEINTERFACE;
import static org.objectweb.asm.Opcodes.INVOKESPECIAL;
import static org.objectweb.asm.Opcodes.INVOKEVIRTUAL;
import static org.objectweb.asm.Opcodes.MONITORENTER;

import dev.homefree.agent.code.ClassInfo;
import dev.homefree.agent.code.Code;
import dev.homefree.agent.code.LockCalls;
import dev.homefree.agent.code.Loops;
import dev.homefree.agent.code.Methods;
import dev.homefree.agent.code.Opening;
import dev.homefree.agent.code.Section;
import dev.homefree.agent.code.SectionFinder;
import dev.homefree.agent.code.Types;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.Map;
import org.jspecify.annotations.Nullable;
import org.objectweb.asm.tree.AbstractInsnNode;
import org.objectweb.asm.tree.LineNumberNode;
import org.objectweb.asm.tree.MethodInsnNode;
import org.objectweb.asm.tree.MethodNode;
import org.objectweb.asm.tree.analysis.AnalyzerException;

/** Weaves one method, with as much as it has room for within the JIT's limits. */
final class MethodWeaver {
  private static final int HOT_INLINE_LIMIT = 325;
  private static final int COMPILE_LIMIT = 8000;
  private static final int JVM_LIMIT = 65535;

  /** Enough for a branch's arguments and an attempt. */
  private static final int EXTRA_STACK = 4;

  /** How much is added, from most to least. */
  private enum Extent {
    ALL_BRANCHES,
    WANTED_BRANCHES,
    HOOKS_ONLY
  }

  private final ClassWeaver weaver;
  private final MethodNode original;
  private final boolean converts;

  MethodWeaver(ClassWeaver weaver, MethodNode original, boolean converts) {
    this.weaver = weaver;
    this.original = original;
    this.converts = converts;
  }

  /** Whether a synchronized method has room to become a block. */
  static boolean canConvert(MethodNode method) {
    return !method.name.startsWith("<") && Methods.sizeOf(method) < COMPILE_LIMIT - 500;
  }

  /** Returns null if not even the hooks fit. */
  @Nullable MethodNode weave() throws AnalyzerException {
    int size = Methods.sizeOf(original);
    int limit = size <= COMPILE_LIMIT ? COMPILE_LIMIT : JVM_LIMIT;
    if (weaver.elides()) {
      MethodNode full = weave(Extent.ALL_BRANCHES);
      int fullSize = Methods.sizeOf(full);
      if (fullSize <= (size <= HOT_INLINE_LIMIT ? HOT_INLINE_LIMIT : limit)) {
        return full;
      }
      MethodNode lean = weave(Extent.WANTED_BRANCHES);
      int leanSize = Methods.sizeOf(lean);
      if (fullSize <= limit && (leanSize > HOT_INLINE_LIMIT || !new Loops(original).isEmpty())) {
        // A frame that loops for good would never reach a branch that was added later.
        return weave(Extent.ALL_BRANCHES);
      }
      if (leanSize <= limit) {
        return lean;
      }
    }
    MethodNode hooked = weave(Extent.HOOKS_ONLY);
    return Methods.sizeOf(hooked) <= limit || converts ? hooked : null;
  }

  private MethodNode weave(Extent extent) throws AnalyzerException {
    ClassInfo host = weaver.host();
    MethodNode method = Methods.copyOf(original);
    if (converts) {
      Methods.turnIntoBlock(host, method);
    }
    Types types = needsTypes(method) ? Types.of(host, method) : Types.none(host, method);
    Map<AbstractInsnNode, WovenSite> sites = new LinkedHashMap<>();
    Map<AbstractInsnNode, Section> sections = new HashMap<>();
    if (weaver.elides()) {
      findSites(method, types, extent, sites, sections);
    }
    HolderHooks hooks = new HolderHooks(host, method, types);
    int stack = EXTRA_STACK;
    boolean first = true;
    for (Map.Entry<AbstractInsnNode, WovenSite> entry : sites.entrySet()) {
      Section section = sections.get(entry.getKey());
      WovenSite site = entry.getValue();
      if (section != null) {
        boolean guarded = site.opening() == Opening.MONITOR && !(converts && first);
        new Branch(method, types, section, site, hooks.firstTemporary()).add(guarded);
        stack = Math.max(stack, EXTRA_STACK + 2 * section.inputs().size());
      } else if (site.opening() == Opening.LOCK
          && ((MethodInsnNode) entry.getKey()).desc.startsWith("()")) {
        Branch.addListener(method, entry.getKey(), site.id);
      }
      first = false;
    }
    hooks.add(sites, weaver.elides() ? ownSite(method) : null);
    Code.separateFrames(method);
    method.maxStack += stack;
    return method;
  }

  private boolean needsTypes(MethodNode method) {
    for (AbstractInsnNode node : method.instructions) {
      if (node.getOpcode() == MONITORENTER || (weaver.elides() && openingOf(node) != null)) {
        return true;
      }
    }
    return false;
  }

  private void findSites(
      MethodNode method,
      Types types,
      Extent extent,
      Map<AbstractInsnNode, WovenSite> sites,
      Map<AbstractInsnNode, Section> sections) {
    SectionFinder finder = new SectionFinder(method, types);
    int ordinal = 0;
    int line = 0;
    for (AbstractInsnNode node : method.instructions) {
      line = node instanceof LineNumberNode number ? number.line : line;
      Opening opening = types.knows(node) ? openingOf(node) : null;
      if (opening != null) {
        Section section = finder.startingAt(node, opening);
        boolean blocks =
            opening == Opening.MONITOR
                || (opening == Opening.LOCK && ((MethodInsnNode) node).name.equals("lock"));
        WovenSite site =
            weaver.site(
                method, ordinal, line, opening, blocks, section == null ? "" : section.contract());
        if (section == null) {
          refuse(site, opening == Opening.LOCK);
        } else if (extent == Extent.HOOKS_ONLY) {
          site.form = WovenSite.Form.NEVER;
          site.close("is in a method that is nearly too large for the JIT");
        } else if (extent == Extent.ALL_BRANCHES
            || site.wanted
            || opening == Opening.HELPER
            || opening == Opening.CALL) {
          site.form = WovenSite.Form.BRANCHING;
          sections.put(node, section);
        } else {
          site.form = WovenSite.Form.DEFERRED;
        }
        if (extent != Extent.HOOKS_ONLY) {
          sites.put(node, site);
        }
      }
      ordinal += node.getOpcode() < 0 ? 0 : 1;
    }
  }

  private static void refuse(WovenSite site, boolean callersMay) {
    boolean byCallers = callersMay || site.opening() == Opening.HELPER;
    site.form = byCallers ? WovenSite.Form.BY_CALLERS : WovenSite.Form.NEVER;
    site.close(
        byCallers
            ? "waits or signals, or releases its lock in another method"
            : "waits or notifies, or ends in an unusual way");
  }

  private @Nullable Opening openingOf(AbstractInsnNode node) {
    if (!(node instanceof MethodInsnNode call)) {
      return node.getOpcode() == MONITORENTER ? Opening.MONITOR : null;
    }
    if (LockCalls.acquires(call)
        && call.getOpcode() != INVOKESPECIAL
        && !weaver.isHelper(original, call)) {
      return Opening.LOCK;
    }
    Opening learnt = weaver.record().openingOf(original.name, call.name);
    boolean virtual = call.getOpcode() == INVOKEVIRTUAL || call.getOpcode() == INVOKEINTERFACE;
    if (learnt == Opening.HELPER && !call.name.equals("<init>")) {
      return learnt;
    }
    boolean locksReceiver =
        learnt != null || (LockCalls.namesHashtable(call.owner) && !weaver.record().isCollection());
    return locksReceiver && virtual && !LockCalls.waits(call) ? Opening.CALL : null;
  }

  /** A method that stays synchronized can be elided only from its callers. */
  private @Nullable WovenSite ownSite(MethodNode method) {
    if ((method.access & (ACC_SYNCHRONIZED | ACC_STATIC)) != ACC_SYNCHRONIZED) {
      return null;
    }
    int line = 0;
    for (AbstractInsnNode node : method.instructions) {
      line = line == 0 && node instanceof LineNumberNode number ? number.line : line;
    }
    WovenSite site = weaver.site(method, -1, line, Opening.MONITOR, false, "");
    site.form = WovenSite.Form.BY_CALLERS;
    site.close("is a synchronized method of a class that was loaded before the agent");
    return site;
  }
}

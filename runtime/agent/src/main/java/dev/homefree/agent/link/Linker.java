package dev.homefree.agent.link;

import dev.homefree.agent.boot.Speculation;
import dev.homefree.agent.code.Flavour;
import dev.homefree.agent.code.Operation;
import dev.homefree.agent.code.Unsupported;
import java.lang.invoke.CallSite;
import java.lang.invoke.ConstantCallSite;
import java.lang.invoke.MethodHandle;
import java.lang.invoke.MethodHandles;
import java.lang.invoke.MethodType;
import java.util.function.Function;

/** The body of {@link Speculation#link}. Every site's last parameter is the attempt. */
final class Linker implements Function<Object[], CallSite> {
  @Override
  public CallSite apply(Object[] request) {
    Class<?> caller = ((MethodHandles.Lookup) request[0]).lookupClass();
    Operation operation = Operation.valueOf((String) request[1]);
    MethodType type = (MethodType) request[2];
    try {
      return new ConstantCallSite(
          Handles.adapt(link(caller, operation, type, (Object[]) request[3]), type));
    } catch (ReflectiveOperationException | Unsupported e) {
      // A speculating attempt answers any error by running the program's own code instead.
      throw new LinkageError(operation + " in " + caller.getName(), e);
    }
  }

  private static MethodHandle link(
      Class<?> caller, Operation operation, MethodType type, Object[] details)
      throws ReflectiveOperationException, Unsupported {
    Class<?> host = Copier.hostOf(caller);
    return switch (operation) {
      case CALL_POLLING -> Callees.of(instruction(host, details), Flavour.POLLING, type);
      case CALL_TRACKED -> Callees.of(instruction(host, details), Flavour.TRACKED, type);
      case AS_WRITTEN -> Handles.ignoringAttempt(instruction(host, details).asWritten());
      case CHAIN_POLLING ->
          Copier.copyOf(instruction(host, details).constructor(), Flavour.POLLING);
      case CHAIN_TRACKED ->
          Copier.copyOf(instruction(host, details).constructor(), Flavour.TRACKED);
      case INITIALIZE -> Callees.initializing(instruction(host, details).classToInitialize(), type);
      case POLL_FIELD -> Location.polledLoad(instruction(host, details));
      case TRACK_FIELD -> Location.access(instruction(host, details));
      case TRACK_ELEMENT ->
          Location.access(
              Members.load(Object.class, (String) details[0]), type.returnType() != void.class);
      case DYNAMIC ->
          Handles.ignoringAttempt(
              Bootstraps.link(host, Copier.dynamicSite(caller, (Integer) details[0])));
    };
  }

  private static Instruction instruction(Class<?> host, Object[] details)
      throws ClassNotFoundException {
    return Instruction.of(
        host, (Integer) details[0], (String) details[1], (String) details[2], (String) details[3]);
  }
}

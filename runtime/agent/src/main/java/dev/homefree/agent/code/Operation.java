package dev.homefree.agent.code;

/**
 * What a generated call site does. Unless it says otherwise, a site's details are the opcode,
 * owner, name and descriptor of the instruction that it stands for.
 */
public enum Operation {
  /** Calls the method's polling copy, or becomes the owner and calls the method. */
  CALL_POLLING,
  /** The same with the tracked copy. */
  CALL_TRACKED,
  /** Does just what the instruction would, with the rights of the class it came from. */
  AS_WRITTEN,
  /** In a constructor's copy, calls the polling copy of the constructor that it delegates to. */
  CHAIN_POLLING,
  CHAIN_TRACKED,
  /** Becomes the owner if the instruction is going to initialize a class. */
  INITIALIZE,
  /** Loads a field for a polling attempt, and if it is volatile, notes the value. */
  POLL_FIELD,
  /** Loads or stores a field through the engine. */
  TRACK_FIELD,
  /**
   * Loads or stores an array element through the engine. The one detail is the array's descriptor.
   */
  TRACK_ELEMENT,
  /** Does what one of the copied method's own {@code invokedynamic}s would. The detail is which. */
  DYNAMIC
}

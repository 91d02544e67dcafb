package dev.homefree.internal.machine.clock;

/** Unwinds the remaining threads of a simulation that has failed. */
final class Halt extends Error {
  Halt() {
    super("the simulation has ended", null, false, false);
  }
}

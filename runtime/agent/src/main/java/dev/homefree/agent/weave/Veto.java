package dev.homefree.agent.weave;

/** A class whose retransformation the weaver always spoils; see {@link Weaver#classFileOf}. */
final class Veto {
  private Veto() {}
}

package dev.homefree.machine;

/** How a machine's nodes are joined. Later releases may add more. */
public enum Interconnect {
  /** One link between any two. */
  CROSSBAR,
  /** A grid, as near to square as a power of two allows. */
  MESH,
  /** A grid whose edges wrap round. */
  TORUS
}

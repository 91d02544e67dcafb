package dev.homefree.internal.machine.cache;

/**
 * One access, as a machine that traces conflicts remembers it. Only a simulated thread has a fixed
 * core.
 */
record Touch(long address, String name, boolean write, int core) implements Note {}

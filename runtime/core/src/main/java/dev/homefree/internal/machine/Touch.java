package dev.homefree.internal.machine;

/** One access, as a machine that traces conflicts remembers it. */
record Touch(long address, String name, boolean write) implements Note {}

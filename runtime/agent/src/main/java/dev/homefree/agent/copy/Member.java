package dev.homefree.agent.copy;

import dev.homefree.agent.code.ClassInfo;

/** A field or a method, in the class that declares it. */
record Member(Class<?> holder, String name, String descriptor, int access) {
  boolean has(int flags) {
    return (access & flags) != 0;
  }

  String owner() {
    return Classes.nameOf(holder);
  }

  String label() {
    return ClassInfo.label(owner(), name);
  }
}

package dev.homefree.agent.copy;

import static java.util.Objects.requireNonNull;

/** Says what an instruction or a method does that an attempt cannot, in words for the report. */
final class Uncopyable extends Exception {
  Uncopyable(String reason) {
    super(reason, null, false, false);
  }

  String reason() {
    return requireNonNull(getMessage());
  }
}

package dev.homefree.internal.base.loop;

import java.nio.channels.AsynchronousCloseException;
import java.nio.channels.spi.AbstractInterruptibleChannel;

/**
 * Keeps an attempt that may be discarded from using up an interrupt, whatever the body makes of it.
 * The JDK tells only a channel that its thread is being interrupted, so this is one, and is used
 * up.
 */
final class InterruptWatch extends AbstractInterruptibleChannel {
  void start() {
    begin();
  }

  /** Returns whether the thread was interrupted before the start, or has been since. */
  boolean stop() {
    try {
      end(true);
      return !isOpen();
    } catch (AsynchronousCloseException interrupted) {
      return true;
    }
  }

  @Override
  protected void implCloseChannel() {}
}

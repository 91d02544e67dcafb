package dev.homefree.internal.base.section;

import dev.homefree.AbortCause;
import jdk.jfr.Category;
import jdk.jfr.Description;
import jdk.jfr.Enabled;
import jdk.jfr.Event;
import jdk.jfr.FlightRecorder;
import jdk.jfr.Label;
import jdk.jfr.Name;
import jdk.jfr.StackTrace;

/**
 * The Flight Recorder events. All come from slow paths. Their classes stay unloaded until a
 * recorder exists, because loading one starts Flight Recorder's own machinery.
 */
public final class FlightEvents {
  private static final boolean AVAILABLE = ModuleLayer.boot().findModule("jdk.jfr").isPresent();

  private FlightEvents() {}

  static void aborted(LockCore lock, AbortCause cause) {
    if (hasRecorder()) {
      Aborted.emit(lock, cause);
    }
  }

  public static void fellBack(LockCore lock, int aborts) {
    if (hasRecorder()) {
      FellBack.emit(lock, aborts);
    }
  }

  public static void modeChanged(LockCore lock) {
    if (hasRecorder()) {
      ModeChanged.emit(lock);
    }
  }

  private static boolean hasRecorder() {
    return AVAILABLE && FlightRecorder.isInitialized();
  }

  @Name("dev.homefree.Abort")
  @Label("Section Aborted")
  @Description("A speculative attempt was discarded")
  @Category("Homefree")
  @Enabled(false)
  static final class Aborted extends Event {
    @Label("Lock")
    String lock = "";

    @Label("Cause")
    String cause = "";

    static void emit(LockCore lock, AbortCause cause) {
      Aborted event = new Aborted();
      if (event.isEnabled()) {
        event.lock = lock.name();
        event.cause = cause.name();
        event.commit();
      }
    }
  }

  @Name("dev.homefree.Fallback")
  @Label("Section Fell Back")
  @Description("A section gave up speculating and ran under the real lock")
  @Category("Homefree")
  @Enabled(false)
  static final class FellBack extends Event {
    @Label("Lock")
    String lock = "";

    @Label("Aborts")
    int aborts;

    static void emit(LockCore lock, int aborts) {
      FellBack event = new FellBack();
      if (event.isEnabled()) {
        event.lock = lock.name();
        event.aborts = aborts;
        event.commit();
      }
    }
  }

  @Name("dev.homefree.ModeChange")
  @Label("Lock Changed Mode")
  @Description("The default lock changed how it runs its sections")
  @Category("Homefree")
  @StackTrace(false)
  static final class ModeChanged extends Event {
    @Label("Lock")
    String lock = "";

    @Label("Mode")
    String mode = "";

    static void emit(LockCore lock) {
      ModeChanged event = new ModeChanged();
      if (event.isEnabled()) {
        event.lock = lock.name();
        event.mode = lock.describeScheme();
        event.commit();
      }
    }
  }
}

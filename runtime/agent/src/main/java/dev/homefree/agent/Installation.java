package dev.homefree.agent;

import dev.homefree.agent.boot.Settings;
import dev.homefree.agent.keep.Keeper;
import dev.homefree.agent.report.Ledger;
import dev.homefree.agent.report.Reporter;
import dev.homefree.agent.setup.Options;
import dev.homefree.agent.setup.Scope;
import java.lang.instrument.Instrumentation;
import java.lang.instrument.UnmodifiableClassException;

/**
 * Puts the agent together. It is apart from {@link Agent}, which loads before the boot classes do.
 */
final class Installation {
  private Installation() {}

  static void start(Options options, Instrumentation instrumentation)
      throws ReflectiveOperationException, UnmodifiableClassException {
    Settings.warmup = options.warmup();
    Settings.exact = System.getProperty(Keeper.TEST_MODE) != null;
    Scope scope = new Scope(options);
    Ledger ledger = new Ledger();
    Reporter reporter = new Reporter(ledger, scope, options.report());
    new Keeper(options, scope, instrumentation, ledger, reporter).start();
    reporter.begin();
  }
}

package dev.homefree.agent.weave;

import dev.homefree.agent.boot.Doors;
import dev.homefree.agent.boot.HotLock;
import dev.homefree.agent.boot.Outcome;
import dev.homefree.agent.boot.Route;
import dev.homefree.agent.boot.Site;
import dev.homefree.agent.code.Opening;
import dev.homefree.agent.code.Section;
import org.jspecify.annotations.Nullable;

/** A site, with what it takes to find its code again. */
public final class WovenSite extends Site {
  /** How the site's section can come to be elided. */
  public enum Form {
    /** The woven code branches to a copy. */
    BRANCHING,
    /** The branch would make the method too large for the JIT, so it waits for contention. */
    DEFERRED,
    /** Only from its callers: the lock outlasts the method, or is the method's own. */
    BY_CALLERS,
    /** Not at all. The site only notices contention. */
    NEVER
  }

  private final Requests requests;
  private final ClassRecord record;
  private final Place place;
  private final Opening opening;
  private final String contract;

  // Set while weaving and read by the keeper; volatile for that alone.
  volatile Form form = Form.NEVER;
  volatile boolean wanted;

  WovenSite(
      int id,
      boolean blocks,
      Requests requests,
      ClassRecord record,
      Place place,
      Opening opening,
      String contract) {
    super(id, blocks);
    this.requests = requests;
    this.record = record;
    this.place = place;
    this.opening = opening;
    this.contract = contract;
  }

  public ClassRecord record() {
    return record;
  }

  public Place place() {
    return place;
  }

  public Opening opening() {
    return opening;
  }

  /** The section's {@link Section#contract} when it was woven. */
  public String contract() {
    return contract;
  }

  public Form form() {
    return form;
  }

  /** Whether woven code finds its entry among the {@link Doors}. */
  public boolean hasDoor() {
    return id < Doors.MOST && record.isPermanent();
  }

  /** Has the site's branch added when its class is next woven. */
  public void want() {
    wanted = true;
  }

  public void close(String reason) {
    polling.close(reason);
    tracked.close(reason);
  }

  @Override
  protected void nominate(Object key, boolean monitor) {
    boolean callersMatter = form == Form.BY_CALLERS || record.isCollection();
    requests.nominate(this, key, monitor, callersMatter ? new Throwable() : null);
  }

  @Override
  protected void nominateNested(Object key, boolean monitor) {
    requests.nominateNested(key, monitor);
  }

  @Override
  protected void requestCode(Route route) {
    requests.copy(this, route);
  }

  @Override
  protected void count(HotLock hot, Outcome outcome, @Nullable String reason, int weight) {
    requests.count(this, hot, outcome, reason, weight);
  }
}

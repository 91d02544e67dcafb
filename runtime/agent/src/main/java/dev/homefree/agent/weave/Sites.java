package dev.homefree.agent.weave;

import dev.homefree.agent.boot.Doors;
import dev.homefree.agent.boot.Site;
import dev.homefree.agent.code.Opening;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Deque;
import java.util.List;

/** Numbers the sites. The numbers of unloaded classes are used again. */
public final class Sites {
  private final Requests requests;

  // Guarded by this.
  private WovenSite[] all = new WovenSite[0];
  private final Deque<Integer> free = new ArrayDeque<>();

  public Sites(Requests requests) {
    this.requests = requests;
  }

  /** Returns the same site whenever the same code is woven again. */
  synchronized WovenSite at(
      ClassRecord record, Place place, Opening opening, boolean blocks, String contract) {
    String key = place.method() + place.descriptor() + place.ordinal() + opening + contract;
    WovenSite site = record.sites().get(key);
    if (site == null) {
      site = new WovenSite(nextId(), blocks, requests, record, place, opening, contract);
      all[site.id] = site;
      if (site.hasDoor()) {
        Doors.reserve(site);
      }
      record.sites().put(key, site);
    }
    return site;
  }

  private int nextId() {
    if (free.isEmpty()) {
      for (WovenSite site : all) {
        if (site.record().isUnloaded()) {
          free.add(site.id);
        }
      }
      if (free.size() <= all.length / 4) {
        int count = all.length;
        all = Arrays.copyOf(all, Math.max(128, 2 * count));
        for (int id = count; id < all.length; id++) {
          free.add(id);
        }
        Site.publish(all);
      }
    }
    return free.remove();
  }

  /** Ends the sites of code that is being replaced. Frames that still run it take their locks. */
  synchronized void forget(ClassRecord record) {
    for (WovenSite site : record.sites().values()) {
      site.form = WovenSite.Form.NEVER;
      site.close("is in a class that has been redefined");
    }
    record.sites().clear();
  }

  public synchronized List<WovenSite> of(ClassRecord record) {
    return new ArrayList<>(record.sites().values());
  }
}

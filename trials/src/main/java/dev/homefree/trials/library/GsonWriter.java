package dev.homefree.trials.library;

import com.google.gson.Gson;
import dev.homefree.trials.Load;

/** Type adapters are cached in a {@code synchronizedMap}. Reported in google/gson pull 806. */
public final class GsonWriter implements Load {
  private static final class Reading {
    String sensor = "t1";
    int value = 21;
  }

  private final Gson gson = new Gson();
  private final Reading reading = new Reading();
  private final String json =
      "{\"sensor\":\"" + reading.sensor + "\",\"value\":" + reading.value + "}";

  @Override
  public long run(int thread, int turn) {
    return Load.expect(gson.toJson(reading), json);
  }
}

package dev.homefree.trials.library;

import com.fasterxml.jackson.annotation.JsonTypeInfo;
import com.fasterxml.jackson.annotation.JsonTypeName;
import com.fasterxml.jackson.databind.ObjectMapper;
import com.fasterxml.jackson.databind.ObjectWriter;
import dev.homefree.trials.Load;
import java.io.IOException;

/** Each subtype's name is looked up in a synchronized block. Reported in jackson-databind 2556. */
public final class JacksonSubtypes implements Load {
  @JsonTypeInfo(use = JsonTypeInfo.Id.NAME, property = "kind")
  interface Event {}

  @JsonTypeName("opened")
  static final class Opened implements Event {
    public int door = 3;
  }

  @JsonTypeName("closed")
  static final class Closed implements Event {
    public int door = 4;
  }

  private final Event[] events = {new Opened(), new Closed()};
  private final ObjectWriter writer = new ObjectMapper().writerFor(Event[].class);

  @Override
  public long run(int thread, int turn) throws IOException {
    return Load.expect(
        writer.writeValueAsString(events),
        "[{\"kind\":\"opened\",\"door\":3},{\"kind\":\"closed\",\"door\":4}]");
  }
}

package dev.homefree.trials.library;

import dev.homefree.trials.Load;
import java.util.List;
import org.apache.avro.Schema;

/** A schema's properties are behind a synchronized method. Reported in apache/avro pull 245. */
public final class AvroSchema implements Load {
  private static final List<String> KEYS = List.of("unit", "precision", "team", "since");

  private final Schema schema = Schema.create(Schema.Type.LONG);

  public AvroSchema() {
    KEYS.forEach(key -> schema.addProp(key, key));
  }

  @Override
  public long run(int thread, int turn) {
    String key = KEYS.get(turn & 3);
    return Load.expect(schema.getProp(key), key);
  }
}

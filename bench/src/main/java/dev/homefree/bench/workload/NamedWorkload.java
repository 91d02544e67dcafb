package dev.homefree.bench.workload;

import java.util.List;

/** A workload with a class of its own. */
public abstract class NamedWorkload implements Workload {
  private final String name;
  private final String description;
  private final List<Parameter> parameters;

  protected NamedWorkload(String name, String description, Parameter... parameters) {
    this.name = name;
    this.description = description;
    this.parameters = List.of(parameters);
  }

  @Override
  public final String commandName() {
    return name;
  }

  @Override
  public final String description() {
    return description;
  }

  @Override
  public final List<Parameter> parameters() {
    return parameters;
  }
}

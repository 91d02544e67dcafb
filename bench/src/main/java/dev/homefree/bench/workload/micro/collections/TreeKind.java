package dev.homefree.bench.workload.micro.collections;

/** The values of {@code --tree}. */
public enum TreeKind {
  /** Stores only what changes. */
  FRUGAL,
  /** Also ends every successful update by painting the root black. */
  TEXTBOOK;

  public <C, N> IntSet<C> over(RedBlackTree<C, N> tree) {
    return this == FRUGAL ? tree : new TextbookTree<>(tree);
  }
}

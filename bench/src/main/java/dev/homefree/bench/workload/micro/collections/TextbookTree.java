package dev.homefree.bench.workload.micro.collections;

/**
 * A tree that ends each update with a store of black to the root, as in Cormen et al. The root is
 * black already, but every search has read its line, so the store aborts them all.
 */
record TextbookTree<C, N>(RedBlackTree<C, N> tree) implements IntSet<C> {
  @Override
  public boolean contains(C context, int key) {
    return tree.contains(context, key);
  }

  @Override
  public boolean add(C context, int key) {
    return finish(context, tree.add(context, key));
  }

  @Override
  public boolean remove(C context, int key) {
    return finish(context, tree.remove(context, key));
  }

  @Override
  public int verify(C context) {
    return tree.verify(context);
  }

  private boolean finish(C context, boolean changed) {
    N root = changed ? tree.root(context) : null;
    if (root != null) {
      tree.setRed(context, root, false);
    }
    return changed;
  }
}

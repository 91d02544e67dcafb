/** Hardware transactional memory and lock elision for real threads, in software. */
module dev.homefree {
  requires static transitive org.jspecify;
  requires java.management;
  requires jdk.jfr;

  exports dev.homefree;
  exports dev.homefree.collection;
  exports dev.homefree.experiment;
  exports dev.homefree.machine;
}

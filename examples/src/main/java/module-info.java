/** A module, so that the examples can use nothing but the library's exports. */
module dev.homefree.examples {
  requires dev.homefree;
}

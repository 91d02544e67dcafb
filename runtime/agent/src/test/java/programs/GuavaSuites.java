package programs;

import com.google.common.collect.testing.ListTestSuiteBuilder;
import com.google.common.collect.testing.MapTestSuiteBuilder;
import com.google.common.collect.testing.TestStringListGenerator;
import com.google.common.collect.testing.TestStringMapGenerator;
import com.google.common.collect.testing.features.CollectionFeature;
import com.google.common.collect.testing.features.CollectionSize;
import com.google.common.collect.testing.features.ListFeature;
import com.google.common.collect.testing.features.MapFeature;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.function.Supplier;
import java.util.stream.Stream;
import junit.framework.TestResult;
import junit.framework.TestSuite;

/** Runs guava-testlib's conformance suites on lock-guarded JDK collections. */
public final class GuavaSuites {
  private GuavaSuites() {}

  private static TestSuite mapSuite(
      String name, Supplier<Map<String, String>> maps, boolean nullKeys) {
    return MapTestSuiteBuilder.using(
            new TestStringMapGenerator() {
              @Override
              protected Map<String, String> create(Map.Entry<String, String>[] entries) {
                Map<String, String> map = Guarded.map(maps.get());
                Stream.of(entries).forEach(entry -> map.put(entry.getKey(), entry.getValue()));
                return map;
              }
            })
        .named(name)
        .withFeatures(
            MapFeature.GENERAL_PURPOSE,
            MapFeature.ALLOWS_NULL_VALUES,
            CollectionFeature.SUPPORTS_ITERATOR_REMOVE,
            CollectionSize.ANY)
        .withFeatures(
            nullKeys
                ? List.of(MapFeature.ALLOWS_NULL_KEYS, MapFeature.ALLOWS_ANY_NULL_QUERIES)
                : List.of())
        .createTestSuite();
  }

  private static TestSuite listSuite() {
    return ListTestSuiteBuilder.using(
            new TestStringListGenerator() {
              @Override
              protected List<String> create(String[] elements) {
                return Guarded.list(new ArrayList<>(Arrays.asList(elements)));
              }
            })
        .named("ArrayList")
        .withFeatures(
            ListFeature.GENERAL_PURPOSE, CollectionFeature.ALLOWS_NULL_VALUES, CollectionSize.ANY)
        .createTestSuite();
  }

  public static void main(String[] args) {
    TestResult result = new TestResult();
    mapSuite("HashMap", HashMap::new, true).run(result);
    mapSuite("LinkedHashMap", LinkedHashMap::new, true).run(result);
    mapSuite("TreeMap", TreeMap::new, false).run(result);
    listSuite().run(result);
    Collections.list(result.errors()).forEach(System.out::println);
    Collections.list(result.failures()).forEach(System.out::println);
    System.out.println(
        result.runCount() + " run, " + (result.errorCount() + result.failureCount()) + " failed");
  }
}

package dev.homefree.agent.setup;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.util.List;
import java.util.SplittableRandom;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class OptionsTest {
  @ParameterizedTest
  @CsvSource({
    "com/acme/Bank, true",
    "com/acme/deep/Vault, true",
    "org/one/Only, true",
    "org/one/Only$Inner, true",
    "org/two/Any, true",
    "com/acmeish/Bank, false",
    "org/one/OnlyNot, false",
    "com/acme/legacy/Old, false"
  })
  void namesCoverWholePackagesAndClasses(String className, boolean included) {
    Options options =
        Options.parse("include=com.acme.*:org.one.Only, include=org.two,exclude=com.acme.legacy,");

    assertThat(new Scope(options).includesApplication(className)).isEqualTo(included);
  }

  @Test
  void anyTextIsUnderstoodOrRefusedInOneLine() {
    String[] pieces = {
      "include=a",
      ",include=",
      ",exclude=",
      ",monitors=",
      ",report",
      ",warmup=",
      ",machine=xeon",
      ",scheme=hle",
      ",lock=mcs",
      ",",
      "=",
      ":",
      ".",
      ".*",
      "*",
      "$",
      "/",
      " ",
      "\n",
      "\r",
      "\0",
      "a",
      "b.c",
      "7",
      "-",
      "99999999999",
      "\u00e9",
      "\ud83d",
      "\u200b"
    };
    SplittableRandom random = new SplittableRandom(1);
    int understood = 0;
    for (int round = 0; round < Integer.getInteger("homefree.fuzz.rounds", 20_000); round++) {
      String text =
          random
              .ints(random.nextInt(6), 0, pieces.length)
              .mapToObj(piece -> pieces[piece])
              .collect(Collectors.joining("", random.nextInt(8) == 0 ? "" : "include=a", ""));
      try {
        Options options = Options.parse(text);
        understood++;
        // A name that no class can have would silently weave nothing.
        assertThat(
                Stream.of(options.include(), options.exclude(), options.monitors())
                    .flatMap(List::stream))
            .as(text)
            .allMatch(name -> name.matches("([\\p{L}$][\\p{L}\\d$]*(/|$))+"));
      } catch (IllegalArgumentException refusal) {
        assertThat(refusal).as(text).isExactlyInstanceOf(IllegalArgumentException.class);
        assertThat(refusal.getMessage()).as(text).doesNotContainPattern("\\p{C}");
      }
    }

    assertThat(understood).isPositive();
  }

  @Test
  void aReportMayNameAFile() {
    assertThat(Options.parse("include=a").report()).isNull();
    assertThat(Options.parse("include=a,report").report()).isEmpty();
    assertThat(Options.parse("include=a,report=C:\\out=1.txt").report()).isEqualTo("C:\\out=1.txt");
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      value = {
        "include | include needs a value",
        "include=a,b | unknown option 'b'",
        "include=a..b | not 'a..b'",
        "include=com/acme | not 'com/acme'",
        "include=a,warmup=-1 | warmup must be",
        "include=a,warmup=1,warmup=2 | twice",
        "include=a,machine=skylake | haswell, xeon, ideal",
        "include=a,scheme=hle | need a machine",
        "include=a,machine=xeon,scheme=slr | standard, hle, hle-scm, sle"
      })
  void aBadOptionIsNamed(String text, String message) {
    assertThatThrownBy(() -> Options.parse(text))
        .isInstanceOf(IllegalArgumentException.class)
        .hasMessageContaining(message);
  }
}

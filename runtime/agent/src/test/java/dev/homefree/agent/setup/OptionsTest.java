package dev.homefree.agent.setup;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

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

    assertThat(options.includes(className)).isEqualTo(included);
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
        "report | include=com.acme",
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

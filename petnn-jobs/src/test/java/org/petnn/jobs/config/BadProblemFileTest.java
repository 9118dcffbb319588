package org.petnn.jobs.config;

import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.petnn.jobs.config.Documents.SMALLEST;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.petnn.core.problem.InvalidProblemException;

@Timeout(60)
class BadProblemFileTest {
  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      quoteCharacter = '`',
      textBlock =
          """
          netwrok: {rank: 3}            | Unknown key 'netwrok'  | Did you mean 'network'?
          network: {rnak: 3}            | 'network.rnak'         | Did you mean 'network.rank'?
          rank: 3                       | Unknown key 'rank'     | Did you mean 'network.rank'?
          time.dt: 0.1                  | Unknown key 'time.dt'  | Did you mean 'time.step'?
          boundry: periodic             | Unknown key 'boundry'  | Did you mean 'boundary'?
          dim: 3                        | Unknown key 'dim'      | Did you mean 'dimension'?
          network: {rank:3}             | has no value           | space after the colon
          dimension: 3                  | twice, first on line 1 | Keep one
          Time.End: 3                   | twice, first on line 7 | Keep one
          network: 3                    | Expected keys          | rank, hidden, activation
          network: {rank: 1001}         | above the limit of 1,000 | from 1 to 1,000
          network: {rank: 2.5}          | whole number           | in that range
          network: {hidden: []}         | 1 to 16 layers         | [20, 20]
          time.step: -1                 | positive               | above 0
          time.step: 0,5                | found '0,5'            | decimal point
          time.step: 1e999              | finite                 | overflow
          time.save_every: 1e-9         | 100,000 saved times    | longer interval
          time.scheme: rk5              | 'rk5' is not           | auto, euler, heun, rk4
          update: {fraction: 2}         | at most 1              | 1/3
          update: {fraction: 1, count: 9} | as well              | Keep one
          solver: {cutoff: 1}           | between 0 and 1        | 1e-6
          method: magic                 | 'magic' is not         | petnn
          constants: {a: b, b: a}       | through itself         | Give it a number
          observables: {norm: t}        | has a column           | another name
          observables: {=sum: t}        | spreadsheet            | letter
          conserve: [mass]              | name of an observable  | Define it first
          reynolds: 40                  | navier-stokes          | Remove it
          exact: *x                     | leading *              | remove the *
          exact: [x + 1]                | Expected one value     | quotes
          exact: {file: a.npy}          | times of the data      | 'every'
          exact: {file: a.npy, time: 1} | no file                | problem file's folder
          exact: "sin(x)                | not valid YAML         | Close the quote
          conserve: [a, b               | not valid YAML         | Close the bracket
          seed:3                        | not valid YAML         | space after the colon
          format_version: 3             | format version 3       | later one
          """)
  void namesTheLineTheCauseAndTheRemedy(String line, String cause, String remedy) {
    assertThatThrownBy(() -> Documents.of(SMALLEST + line + "\nname: last\n").resolve())
        .isInstanceOf(BadInputException.class)
        .hasMessageStartingWith("p.yaml, line 8: ")
        .hasMessageContainingAll(cause, remedy);
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      textBlock =
          """
          dimension=10001        | limit of 10,000
          dimension=0            | from 1 to 10,000
          dimension=d            | whole number
          domain=[1, 1]          | lower end first
          domain=[0, 1,5]        | two ends
          domain=[[0, 1]]        | length 1, but the dimension is 2
          boundary=robin         | periodic, dirichlet, neumann
          time.end=0             | positive
          network.rank           | KEY=VALUE
          network.rank=          | KEY=VALUE
          network.hidden=[1      | Close the bracket
          netwrok.rank=3         | network.rank
          """)
  void namesTheOverride(String override, String text) {
    assertThatThrownBy(() -> Documents.of(SMALLEST, override).resolve())
        .hasMessageStartingWith("--set " + override + ": ")
        .hasMessageContaining(text);
  }

  @Test
  void namesAMissingKey() {
    assertThatThrownBy(() -> Documents.of(SMALLEST.replace("end", "step")).resolve())
        .hasMessageContainingAll("time.end", "required", "time: {end: 1}");
    assertThatThrownBy(() -> Documents.of("# nothing\n")).hasMessageContaining("empty");
  }

  @Test
  void findsThePositionInAnExpressionOfSeveralLines() {
    for (String start : new String[] {"exact: 1 +\n", "exact: >\n", "exact: |\n"}) {
      ProblemDocument document = Documents.of(SMALLEST + start + "  2 +\n  oops +\n  3\n");
      int offset = document.text("exact").orElseThrow().indexOf("oops");

      assertThatThrownBy(
              () -> {
                throw document.locate(new InvalidProblemException("exact", "No.", "Do.", offset));
              })
          .hasMessageStartingWith("p.yaml, line 10: exact: No.")
          .hasMessageContaining(" ".repeat(offset + 4) + "^\n");
    }
  }

  @Test
  void refusesAliasesThatExplode() {
    StringBuilder bomb = new StringBuilder(SMALLEST + "constants:\n  a0: &a0 [1, 1]\n");
    for (int n = 1; n < 15; n++) {
      bomb.append("  a%d: &a%d [%s1]\n".formatted(n, n, ("*a" + (n - 1) + ", ").repeat(10)));
    }

    assertThatThrownBy(() -> Documents.of(bomb.toString())).hasMessageContaining("1 MB");
  }

  @Test
  void refusesEndlessNesting() {
    StringBuilder chain = new StringBuilder(SMALLEST + "constants:\n  a0: &a0 1\n");
    for (int n = 1; n < 1000; n++) {
      chain.append("  a%d: &a%d [*a%d]\n".formatted(n, n, n - 1));
    }

    assertThatThrownBy(() -> Documents.of(chain.toString())).hasMessageContaining("nested");
    assertThatThrownBy(() -> Documents.of("a: " + "[".repeat(500_000)))
        .hasMessageContaining("nested");
  }

  @Test
  void refusesALargeFileAndABinaryOne(@TempDir Path temporary) throws IOException {
    Path large = Files.writeString(temporary.resolve("l.yaml"), SMALLEST + "#".repeat(1 << 20));
    Path binary = Files.write(temporary.resolve("b.yaml"), new byte[] {'P', 'K', 3, 4, 0, 0, 1});

    assertThatThrownBy(() -> ProblemDocument.load(large.toString())).hasMessageContaining("1 MB");
    assertThatThrownBy(() -> ProblemDocument.load(binary.toString()))
        .hasMessageContaining("not text");
  }
}

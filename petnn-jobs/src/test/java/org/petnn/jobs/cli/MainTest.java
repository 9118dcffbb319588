package org.petnn.jobs.cli;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.List;
import org.junit.jupiter.api.Test;

class MainTest {
  @Test
  void everyCommandHasHelpWithAnExampleAndIsCompleted() {
    Invocation help = Invocation.of("--help");
    List<String> commands =
        help.out()
            .lines()
            .dropWhile(line -> !line.equals("Commands:"))
            .takeWhile(line -> !line.isEmpty())
            .filter(line -> line.matches(" {2}\\w.*"))
            .map(line -> line.strip().replaceFirst(" .*", ""))
            .filter(command -> !command.equals("help"))
            .toList();
    String completion = Invocation.of("completion").out();

    assertThat(help.status()).isZero();
    assertThat(commands).contains("run", "check", "completion");
    for (String command : commands) {
      Invocation own = Invocation.of(command, "--help");
      assertThat(own.status()).isZero();
      assertThat(own.out()).containsPattern("(?s)Examples?:.*petnn " + command);
      assertThat(completion).contains("_picocli_petnn_" + command);
    }
  }

  @Test
  void saysItsVersion() {
    Invocation version = Invocation.of("--version");

    assertThat(version.status()).isZero();
    assertThat(version.out()).startsWith("petnn ");
  }

  @Test
  void misuseExitsWithTwoAndPointsTheWay() {
    List<Invocation> misuses =
        List.of(
            Invocation.of(),
            Invocation.of("chek"),
            Invocation.of("run"),
            Invocation.of("run", "p.yaml", "--resum"),
            Invocation.of("run", "p.yaml", "--resume", "--force"));

    assertThat(misuses).allMatch(misuse -> misuse.status() == 2 && misuse.out().isEmpty());
    assertThat(misuses.get(0).err()).contains("Usage");
    assertThat(misuses.get(1).err()).contains("petnn check");
    assertThat(misuses.get(2).err()).contains("FILE", "petnn run --help");
    assertThat(misuses.get(3).err()).contains("--resume");
    assertThat(misuses.get(4).err()).contains("exclude each other");
  }
}

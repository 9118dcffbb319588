package org.petnn.jobs.cli;

import java.util.concurrent.Callable;
import picocli.AutoComplete;
import picocli.CommandLine.Command;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Spec;

/** {@code petnn completion}. It is marked as a help command, so that it sees all the others. */
@Command(
    name = "completion",
    helpCommand = true,
    description = "Prints a script that completes commands and options in bash and zsh.",
    footer = {"%nExample:", "  source <(petnn completion)"})
final class CompletionCommand implements Callable<Integer> {
  @Spec private CommandSpec spec;

  @Override
  public Integer call() {
    spec.commandLine().getOut().print(AutoComplete.bash("petnn", spec.root().commandLine()));
    return Main.DONE;
  }
}

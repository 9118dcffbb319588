package org.petnn.spark.storage;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import org.petnn.core.array.SeekableInput;

class FolderTest {
  @TempDir Path temporary;

  @ParameterizedTest
  @ValueSource(strings = {"plain", "two words", "12:30", "50%25", "a#b?c", "[x]{y}*"})
  void writesUnderTheNameGivenAndLeavesNothingElse(String name) throws IOException {
    Folder folder = Folder.at(temporary.toString()).child(name);

    folder.write(name, "old".getBytes(UTF_8));
    folder.write(name, "new".getBytes(UTF_8));

    assertThat(temporary.resolve(name).resolve(name)).hasContent("new");
    assertThat(folder.list()).containsExactly(name);
    assertThat(Folder.at(folder.toString())).isEqualTo(folder);
    assertThat(Folder.at("file:" + folder).read(name)).asString(UTF_8).isEqualTo("new");
  }

  @Test
  void failedWriteKeepsTheOldContent() throws IOException {
    Folder folder = Folder.at(temporary.toString());
    folder.write("file", "old".getBytes(UTF_8));
    Files.createDirectory(temporary.resolve(".file.draft"));

    assertThatThrownBy(() -> folder.write("file", "new".getBytes(UTF_8)))
        .isInstanceOf(IOException.class)
        .hasMessageContaining("Cannot write " + temporary.resolve("file"));

    assertThat(temporary.resolve("file")).hasContent("old");
  }

  @Test
  void readsFromAnyPosition() throws IOException {
    Path file = Files.writeString(temporary.resolve("digits"), "0123456789");
    byte[] part = new byte[3];

    try (SeekableInput input = Folder.openFile(file.toString())) {
      input.readFully(4, part, 0, 3);
      assertThat(input.size()).isEqualTo(10);
    }

    assertThat(part).asString(UTF_8).isEqualTo("456");
  }

  @Test
  void isLockedOnceUnderAnyName() throws IOException {
    Folder folder = Folder.at(temporary.resolve("run").toString());
    Path link = Files.createSymbolicLink(temporary.resolve("link"), temporary.resolve("run"));

    try (FolderLock lock = folder.lock()) {
      assertThatThrownBy(Folder.at(link.toString())::lock).isInstanceOf(FolderBusyException.class);
      lock.verify();
    }

    folder.lock().close();
    assertThat(folder.list()).isEmpty();
  }

  @Test
  void lockFileOfADeadProcessDoesNotBlock() throws IOException {
    Files.writeString(temporary.resolve(".lock"), "process 1");

    Folder.at(temporary.toString()).lock().close();

    assertThat(temporary).isEmptyDirectory();
  }
}

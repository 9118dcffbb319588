package org.petnn.jobs.run;

import org.petnn.jobs.MiniHdfs;
import org.petnn.spark.storage.Folder;

class RunOnHdfsTest extends RunContract {
  @Override
  Folder newFolder() {
    return Folder.at(MiniHdfs.newFolder());
  }
}

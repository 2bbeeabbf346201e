// The file system calls that changing notes needs.
#pragma once

#include <functional>
#include <optional>
#include <string>
#include <string_view>
#include <vector>

#include "index/platform/files.h"

namespace vaultq::index {

// An open folder. Every `name` is one segment in it and no symlink is followed, so nothing that
// happens to the paths above can lead a write elsewhere. Failures throw std::system_error.
class Folder {
 public:
  static Folder Open(const std::string& path);
  // Makes what is missing of `path`, and leaves the last folder to its owner alone.
  static Folder OpenPrivate(const std::string& path);
  // The folder at `path` below this one, or nothing if that is missing or no real folder.
  std::optional<Folder> Below(std::string_view path) const;

  std::optional<FileStatus> Look(const std::string& name) const;
  std::vector<std::string> List() const;
  // Nothing if it is missing or no regular file.
  std::optional<std::string> Read(const std::string& name) const;
  // Whether this process may write to it; "." is the folder itself.
  bool MayWrite(const std::string& name) const;
  // False also where the system cannot tell.
  bool IsOpenForWriting(const std::string& name) const;

  // These two return when the bytes are on disk. A new file is its owner's alone, or as like the
  // file `model` in owner, permissions and extended attributes as this process can make it.
  void Create(const std::string& name, std::string_view bytes, const std::string& model = {}) const;
  void Overwrite(const std::string& name, std::string_view bytes) const;

  // Gives two files each other's names; `shown` names one of them at every moment. On a file system
  // that has no way to keep both, `hidden` replaces `shown`.
  void Swap(const std::string& hidden, const std::string& shown) const;
  // Clears up after a Swap that was killed, where that takes several steps.
  void FinishSwap(const std::string& hidden) const;
  void Replace(const std::string& name, const std::string& replaced) const;
  // Never replaces anything.
  void Rename(const std::string& name, const Folder& folder, const std::string& new_name) const;
  void Remove(const std::string& name) const;  // If it is there.
  void MakeFolder(const std::string& name) const;
  void RemoveFolderIfEmpty(const std::string& name) const;
  // Returns when the names in the folder are on disk.
  void Sync() const;

  // Waits for an exclusive lock on a file that it makes, or on the folder itself for ".". The lock
  // lasts as long as the descriptor, which is none if `keep_waiting` gave false. A folder that its
  // file system cannot lock counts as locked.
  Descriptor Lock(const std::string& name, const std::function<bool()>& keep_waiting) const;

 private:
  explicit Folder(Descriptor descriptor) : descriptor_(std::move(descriptor)) {}

  int number() const { return descriptor_.get(); }
  Descriptor OpenFile(const std::string& name, int flags) const;

  Descriptor descriptor_;
};

}  // namespace vaultq::index

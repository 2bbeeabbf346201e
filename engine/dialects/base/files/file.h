// A page or attachment as a value. It decodes each part of its record when first asked.
#pragma once

#include <memory>
#include <optional>
#include <string>
#include <utility>

#include "engine/dialects/base/values/types.h"
#include "index/views/view.h"

namespace vaultq::engine::base {

class File final : public Opaque {
 public:
  explicit File(index::StoredRecord record);

  Type type() const override { return Type::kFile; }
  std::string text() const override { return path_; }
  std::optional<Origin> origin() const override;

  index::Id id() const { return index::FileOf(record_.id); }
  const std::string& path() const { return path_; }
  std::string_view basename() const;
  // A link to it.
  Value AsLink(std::optional<std::string> display) const;

  const Value& properties() const;
  const Value& tags() const;
  const Value& links() const;  // The embeds are last.
  const Value& embeds() const;

  void SetProperties(Value properties) { properties_ = std::move(properties); }

 private:
  Value Attribute(std::string_view name, Value if_missing) const;
  void AppendLinks(std::string_view attribute, List& links) const;

  index::StoredRecord record_;
  std::string path_;
  mutable Value properties_;
  mutable Value tags_;
  mutable Value links_;
  mutable Value embeds_;
};

using FilePtr = std::shared_ptr<const File>;

// `this`, which counts as a file, but whose members are the file's properties.
class ThisFile final : public Opaque {
 public:
  explicit ThisFile(FilePtr file) : file_(std::move(file)) {}

  Type type() const override { return Type::kFile; }
  std::string text() const override { return file_->path(); }
  const FilePtr& file() const { return file_; }

 private:
  FilePtr file_;
};

// The file that `value` is or counts as; else null.
const File* AsFile(const Value& value);
inline Value FileValue(const FilePtr& file) { return file ? Value(RowPtr(file)) : Value(); }

}  // namespace vaultq::engine::base

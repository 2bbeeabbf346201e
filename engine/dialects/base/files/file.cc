#include "engine/dialects/base/files/file.h"

#include "engine/dialects/base/files/records.h"
#include "engine/dialects/base/values/properties.h"
#include "index/scan/file_names.h"
#include "index/store/codec.h"

namespace vaultq::engine::base {

File::File(index::StoredRecord record)
    : record_(std::move(record)), path_(Attribute(kPathAttribute, "").text()) {}

Value File::Attribute(std::string_view name, Value if_missing) const {
  const std::optional<std::string_view> bytes = index::FindAttribute(record_.attributes, name);
  return bytes ? index::DecodeValue(*bytes) : std::move(if_missing);
}

std::optional<Origin> File::origin() const {
  const bool is_page = !index::PageEnding(path_).empty();
  return Origin{.kind = is_page ? "page" : "attachment", .file = id(), .object = id()};
}

std::string_view File::basename() const {
  const std::string_view name = index::LastSegment(path_);
  const std::size_t extension = ExtensionOf(name).size();
  return name.substr(0, name.size() - (extension > 0 ? extension + 1 : 0));
}

// As its own holder it reaches the file even if the path has a # in it.
Value File::AsLink(std::optional<std::string> display) const {
  return MakeLink(path_, std::move(display), path_);
}

const Value& File::properties() const {
  if (properties_.is_null()) {
    properties_ = TypedProperties(Attribute(kFrontmatterAttribute, Map()).map(), path_);
  }
  return properties_;
}

const Value& File::tags() const {
  if (tags_.is_null()) {
    const Value written = Attribute(kTagsAttribute, List());
    List tags;
    for (const Value& tag : written.list()) tags.push_back(MakeString(Type::kTag, tag.text()));
    tags_ = std::move(tags);
  }
  return tags_;
}

void File::AppendLinks(std::string_view attribute, List& links) const {
  const Value written = Attribute(attribute, List());
  for (std::size_t i = 0; i + 1 < written.list().size(); i += 2) {
    links.push_back(MakeLink(written.list()[i].text(), written.list()[i + 1].text(), path_));
  }
}

const Value& File::links() const {
  if (links_.is_null()) {
    List links;
    AppendLinks(kLinksAttribute, links);
    AppendLinks(kEmbedsAttribute, links);
    links_ = std::move(links);
  }
  return links_;
}

const Value& File::embeds() const {
  if (embeds_.is_null()) {
    List embeds;
    AppendLinks(kEmbedsAttribute, embeds);
    embeds_ = std::move(embeds);
  }
  return embeds_;
}

const File* AsFile(const Value& value) {
  if (const auto* self = dynamic_cast<const ThisFile*>(value.row())) return self->file().get();
  return dynamic_cast<const File*>(value.row());
}

}  // namespace vaultq::engine::base
